"""A plain multilayer perceptron, and its training by Adam with weight decay."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated, Any

import numpy as np
from msgspec import Meta

from closepass.numerics.arrays import Floats

BATCH_SIZE = 256
_WARM_UP_STEPS = 100
_MOMENTUM_RATE, _SQUARE_RATE = 0.1, 0.01
_STORED_DECIMALS = 3
_TRAINING_TYPE: Any = np.float32  # twice as fast, and the gradients are far noisier than its rounding

# A batch is rows of features, with a function that takes the network's outputs for those rows and returns the
# gradient of the loss by those outputs.
Batch = tuple[Floats, Callable[[Floats], Floats]]


@dataclass(frozen=True, slots=True, eq=False)
class Network:
    """A multilayer perceptron. Every layer but the last is followed by the rectifier max(0, x).

    Each layer is a matrix of weights, with the biases as its last row.
    """

    layers: Annotated[tuple[Floats, ...], Meta(min_length=1)]

    @classmethod
    def untrained(cls, sizes: Sequence[int], generator: np.random.Generator) -> "Network":
        """Return a network with random weights. `sizes` counts the inputs and then each layer's outputs."""
        layers = [
            np.vstack([generator.normal(0.0, inputs**-0.5, (inputs, outputs)), np.zeros(outputs)])
            for inputs, outputs in pairwise(sizes)
        ]
        return cls((*layers[:-1], 0.1 * layers[-1]))

    def __call__(self, features: Floats) -> Floats:
        return _activations(self.layers, features)[-1]

    def require_sizes(self, inputs: int, outputs: int) -> None:
        """Raise `ValueError` unless the network has this many inputs and outputs.

        This must be checked here, because the kernels that read the outputs do not check their indices.
        """
        if self(np.zeros((1, inputs))).shape != (1, outputs):
            raise ValueError(f"a network must have {inputs} inputs and {outputs} outputs")


@dataclass(frozen=True, slots=True)
class Schedule:
    """The settings of one training run."""

    steps: int
    learning_rate: float
    decay: float  # the strength of the weight decay
    anchored: bool  # whether the weights decay towards their starting values, and not towards zero


def train(start: Network, batches: Iterator[Batch], schedule: Schedule) -> Network:
    """Return the network after training from `start`, with its weights rounded for storage.

    The learning rate rises over the first steps, and falls linearly to zero at the last.
    """
    layers: list[Floats] = [layer.astype(_TRAINING_TYPE) for layer in start.layers]
    anchors = [layer.copy() if schedule.anchored else np.zeros_like(layer) for layer in layers]
    momenta, squares = ([np.zeros_like(layer) for layer in layers] for _ in range(2))
    for step, (features, loss_gradient) in zip(range(1, schedule.steps + 1), batches, strict=False):
        rate = schedule.learning_rate * min(step / _WARM_UP_STEPS, 1.0) * (1 - step / schedule.steps)
        gradients = backpropagate(layers, features.astype(_TRAINING_TYPE), loss_gradient)
        for layer, anchor, momentum, square, gradient in zip(
            layers, anchors, momenta, squares, gradients, strict=True
        ):
            momentum += _MOMENTUM_RATE * (gradient - momentum)
            square += _SQUARE_RATE * (gradient**2 + 1e-20 - square)
            layer[:-1] -= rate * schedule.decay * (layer[:-1] - anchor[:-1])
            layer -= rate * momentum / (np.sqrt(square / (1 - (1 - _SQUARE_RATE) ** step)) + 1e-8)
    return Network(tuple(layer.astype(np.float64).round(_STORED_DECIMALS) for layer in layers))


def backpropagate(
    layers: Sequence[Floats], features: Floats, loss_gradient: Callable[[Floats], Floats]
) -> list[Floats]:
    """Return the gradient of the batch's mean loss by the weights of each layer."""
    *inputs, outputs = _activations(layers, features)
    slopes = (loss_gradient(outputs.astype(np.float64)) / len(features)).astype(features.dtype)
    gradients = []
    for layer, fed in zip(reversed(layers), reversed(inputs), strict=True):
        gradients.append(np.vstack([fed.T @ slopes, slopes.sum(axis=0)]))
        if fed is not features:
            slopes = (slopes @ layer[:-1].T) * (fed > 0)
    return gradients[::-1]


def _activations(layers: Sequence[Floats], features: Floats) -> list[Floats]:
    """Return the input of each layer, followed by the network's output."""
    found = [features]
    for layer in layers[:-1]:
        found.append(np.maximum(found[-1] @ layer[:-1] + layer[-1], 0))
    return [*found, found[-1] @ layers[-1][:-1] + layers[-1][-1]]
