"""The numerical methods. They see only arrays of states, and know no element or fluid.

states        what flows from element to element, and the terms of the balances
jump          the state behind a step in impulse, which is where choking is decided
collocation   Newton's method on a mesh of panels
adaptation    the errors on that mesh, by which it is cut, divided and extended
integration   the balances along a duct, stretch by stretch
march         a batch of cases through a list of elements
search        the values of an unknown that meet the outlet's pressure
"""
