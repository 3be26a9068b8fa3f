"""The methods of computing Pc.

- `disc` is the two-dimensional integral for one encounter, and `batch` is the same for many.
- `orbit_pair` models the two uncertain orbits, `closest` finds their closest approach, and `linearise` finds
  their most probable collision.
- `curved` takes a plane at that collision, and `choice` decides whether it or the classic plane is accurate.
- `long_encounter` integrates the collision rate over time. `survey` finds the times, and `sphere` the rate.
- `worst_case` bounds Pc when one covariance is unknown.
"""
