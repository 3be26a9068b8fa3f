"""The text about the past errors to which a realism profile was fitted."""

from markupsafe import Markup

from closepass.realism import Profile
from closepass.realism.whitening.autocorrelation import null_band
from closepass_dashboard import markup
from closepass_dashboard.views.fitting.plots import METHOD_LABELS


def distances_lead(profile: Profile) -> Markup:
    """Return the profile's summary, and the guide to the plot of the errors' sizes."""
    return markup.join(
        markup.finding(profile.summary),
        markup.aside(
            "Right covariances put the points on the grey line. Points to its right mean that errors are "
            "larger than stated; the best mixture follows them into the tail."
        ),
    )


def scores(profile: Profile) -> Markup:
    """Return each method's cross-validation scores, the sampler's convergence and the profile's flags."""
    rows = [
        (METHOD_LABELS[name], f"{each.cramer_von_mises:.2f}", f"{each.log_likelihood:.2f}")
        for name, each in profile.scores.items()
    ]
    return markup.join(
        markup.heading("Scores on errors that the fit had not seen"),
        markup.table(("Model", "Misfit", "Log-likelihood"), rows),
        markup.aside(
            "Five folds. Misfit is the Cramér-von Mises statistic of the sizes: about 0.2 is ideal. "
            "Log-likelihood also sees direction: higher is better."
        ),
        markup.aside(
            f"The matrix mixture's chains agree to R-hat {profile.matrix.r_hat:.3f} (1 is ideal), with "
            f"{profile.matrix.effective_draws:.0f} effective draws."
        ),
        markup.warnings(profile.flags),
    )


def autocorrelation_lead(profile: Profile) -> Markup:
    """Say how much autocorrelation the whitening removed, or why the errors were not whitened."""
    whitening = profile.whitening
    if whitening is None:
        return markup.join(
            *(markup.finding(flag.text) for flag in profile.flags if flag.code == "not_whitened"),
            markup.aside("The test and the whitening need one object's errors, with their times."),
        )
    before, after = (
        int((abs(lags) > null_band(whitening.count)).sum()) for lags in (whitening.before, whitening.after)
    )
    return markup.join(
        markup.finding(
            f"For {profile.subject}, {before} of {whitening.before.size} lags lie outside the band "
            f"before whitening and {after} after. Chance alone gives about 2."
        ),
        markup.aside(
            "Successive orbit fits share tracking, so their errors resemble one another. Whitening "
            f"removes that ({whitening.model.label} model), so that each error counts once."
        ),
    )
