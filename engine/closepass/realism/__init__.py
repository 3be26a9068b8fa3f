"""Covariance realism: how past errors compare with their stated covariances, and what that does to Pc."""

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
