"""The elements of a line. Each takes the states of many cases to states, with a drop and a status.

correlations   the named or recommended models; the only module that calls the recommendation
section        one segment's cross-section and wall, and the momentum and kinetic energy there
base           what all elements share
local_loss     fittings, bends and a plugin's parts; the exit; a fixed loss
throat         a valve or an orifice, which chokes by IEC 60534
pipe           a straight length, and a taper
joint          the inlet, a change of section, and the outlet

subcooled_boiling and delayed_flashing are the departures from equilibrium, and model_choice picks
their models.
"""
