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

# Rows of features, and the function from the network's outputs for them to the loss's gradient there.
Batch = tuple[Floats, Callable[[Floats], Floats]]


@dataclass(frozen=True, slots=True, eq=False)
class Network:
    """Each layer is a matrix whose last row is the bias. All but the last are followed by max(0, ·)."""

    layers: Annotated[tuple[Floats, ...], Meta(min_length=1)]

    @classmethod
    def untrained(cls, sizes: Sequence[int], generator: np.random.Generator) -> "Network":
        layers = [
            np.vstack([generator.normal(0.0, inputs**-0.5, (inputs, outputs)), np.zeros(outputs)])
            for inputs, outputs in pairwise(sizes)
        ]
        return cls((*layers[:-1], 0.1 * layers[-1]))

    def __call__(self, features: Floats) -> Floats:
        return _activations(self.layers, features)[-1]

    def require_sizes(self, inputs: int, outputs: int) -> None:
        """The kernels that read the outputs do not check their bounds."""
        if self(np.zeros((1, inputs))).shape != (1, outputs):
            raise ValueError(f"a network must have {inputs} inputs and {outputs} outputs")


@dataclass(frozen=True, slots=True)
class Schedule:
    steps: int
    learning_rate: float
    decay: float
    anchored: bool  # decay towards the starting weights, not towards zero


def train(start: Network, batches: Iterator[Batch], schedule: Schedule) -> Network:
    layers: list[Floats] = [layer.astype(_TRAINING_TYPE) for layer in start.layers]
    anchors = [layer * schedule.anchored for layer in layers]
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
    """The gradient of the mean loss in each layer."""
    *inputs, outputs = _activations(layers, features)
    slopes = (loss_gradient(outputs.astype(np.float64)) / len(features)).astype(features.dtype)
    gradients = []
    for layer, fed in zip(reversed(layers), reversed(inputs), strict=True):
        gradients.append(np.vstack([fed.T @ slopes, slopes.sum(axis=0)]))
        if fed is not features:
            slopes = (slopes @ layer[:-1].T) * (fed > 0)
    return gradients[::-1]


def _activations(layers: Sequence[Floats], features: Floats) -> list[Floats]:
    found = [features]
    for layer in layers[:-1]:
        found.append(np.maximum(found[-1] @ layer[:-1] + layer[-1], 0))
    return [*found, found[-1] @ layers[-1][:-1] + layers[-1][-1]]
