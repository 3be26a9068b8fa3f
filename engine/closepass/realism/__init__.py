"""Covariance realism: how past errors compare with their stated covariances, and what that does to Pc."""

from closepass.realism.analysis import Realism, realistic_pc
from closepass.realism.evidence import Evidence
from closepass.realism.fit import FitOptions
from closepass.realism.fit_many import fit_profiles
from closepass.realism.matrix_fit import fit_mixture
from closepass.realism.mixture import MatrixMixture, Method, Mixture
from closepass.realism.profile import Profile
from closepass.realism.profiles import Profiles
from closepass.realism.reclassification import Reclassification, reclassify
from closepass.realism.subject import Role
from closepass.realism.supposition import WhatIf, what_if
from closepass.realism.whitening import Whitener

__all__ = [
    "Evidence",
    "FitOptions",
    "MatrixMixture",
    "Method",
    "Mixture",
    "Profile",
    "Profiles",
    "Realism",
    "Reclassification",
    "Role",
    "WhatIf",
    "Whitener",
    "fit_mixture",
    "fit_profiles",
    "realistic_pc",
    "reclassify",
    "what_if",
]
