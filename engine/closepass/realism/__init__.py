"""Covariance realism: how past errors compare with their stated covariances, and what that does to Pc.

The method follows chapter 1 of Chris Elrod, "Computational Bayesian Methods Applied to Complex Problems in
Bio and Astro Statistics", which the modules cite as Elrod 2019. A position error e is *standardised* as z =
L⁻¹e, where LLᵀ is its stated RTN covariance. If that covariance is correct, z is a standard normal. A
*profile* describes the z of one object, or of one kind of object, as a mixture of normals. Its *horizon* is
how far ahead those errors were predicted.

1. `evidence` turns residual tables, ephemerides and old CDMs into samples of z.
2. `whitening` removes the correlation between successive errors.
3. `mixtures` fits the normal mixtures, and `profiles` keeps them and chooses one for each object.
4. `analysis` gives an update's Pc under its objects' profiles, or under the `typical` one if they have none.

`jumps` tests an event's covariances against its own updates, and needs no profile.
"""

from closepass.realism.analysis import Realism, realistic_pc
from closepass.realism.evidence.sorting import Evidence
from closepass.realism.jumps import Jumps, miss_jumps
from closepass.realism.mixtures.matrix_fit import fit_mixture
from closepass.realism.mixtures.mixture import MatrixMixture, Mixture, MixtureKind
from closepass.realism.profiles.fit import FitOptions
from closepass.realism.profiles.fit_many import fit_profiles
from closepass.realism.profiles.profile import Profile
from closepass.realism.profiles.profile_set import Profiles
from closepass.realism.profiles.subject import Role
from closepass.realism.reclassification import Agreement, Case, Reclassification, agreement, reclassify
from closepass.realism.whitening.whiteners import Whitener

__all__ = [
    "Agreement",
    "Case",
    "Evidence",
    "FitOptions",
    "Jumps",
    "MatrixMixture",
    "Mixture",
    "MixtureKind",
    "Profile",
    "Profiles",
    "Realism",
    "Reclassification",
    "Role",
    "Whitener",
    "agreement",
    "fit_mixture",
    "fit_profiles",
    "miss_jumps",
    "realistic_pc",
    "reclassify",
]
