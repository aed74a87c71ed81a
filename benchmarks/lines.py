"""How fast lines are solved: python benchmarks/lines.py [PYTHON_OF_A_RELEASE]

All times are of the processor, within a running program, and the best of several. Given the
interpreter of an earlier release, it times the same lines there too, and gives the ratios. The two
take turns, so that a machine whose speed drifts favours neither.
"""

import json
import subprocess
import sys
import time
import tracemalloc
from contextlib import suppress
from pathlib import Path
from subprocess import PIPE

import attrs
import numpy as np

import dpdz
from dpdz import Circular, Inlet, Line, Segment

ROOT = Path(__file__).parents[1]
EXAMPLES, SEEDED = ROOT / "examples", ROOT / "tests/released/0.1.0+5550e94/lines.jsonl"
TURNS = 4
TARGET = 15  # forward solves that an unknown may cost
CASES = 400
FLOWS = np.linspace(0.6e-3, 2e-3, CASES)  # through the evaporator, kg/s

TUBE, LENGTH, PRESSURE, QUALITY, HEAT = Circular(0.005), 3.0, 1e6, 0.2, 600.0
NAMED = Line(
    "R410A",
    Inlet(pressure=PRESSURE, quality=QUALITY, mass_flow=0.006),
    [Segment(TUBE, LENGTH, heat=HEAT)],
    "friction.friedel_1979",
    "void.zivi_1964",
)


def best(work, repeat=3):
    work()
    times = []
    for _ in range(repeat):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def at_flow(line, flow):
    inlet = attrs.evolve(line.inlet, mass_flow=flow)
    return attrs.evolve(line, inlet=inlet, unknown=None, outlet_pressure=None)


def chain(count, **models):
    """An evaporator whose bore and slope change from segment to segment."""
    segments = [
        Segment(Circular(0.005 + 0.001 * (i % 2)), 5 / count, 30 * (i % 3 - 1), 700 / count, k=0.5)
        for i in range(count)
    ]
    return Line("R134a", Inlet(pressure=7.7e5, subcooling=5, mass_flow=0.005), segments, **models)


def example(name):
    return dpdz.read_line(EXAMPLES / f"{name}.toml")


def each_flow():
    """Without sweeps, some of the flows are solved in turn."""
    line = example("r134a_evaporator")
    if hasattr(line, "sweep"):
        return best(lambda: line.sweep({"inlet.mass_flow": FLOWS}), 1) / CASES
    return best(lambda: [at_flow(line, flow).solve() for flow in FLOWS[25::50]], 1) / 8


RECOMMENDED = {
    "ten segments": lambda: best(chain(10).solve, 1),
    "capillary tube's flow": lambda: best(example("capillary_tube").solve, 1),
    "thermosiphon's flow": lambda: best(example("thermosiphon").solve, 1),
    f"each of {CASES} flows": each_flow,
}


def against_the_release(python):
    """For each piece of work with recommended models, its seconds here and in the release."""
    command = [python, __file__, "--serve"]
    with subprocess.Popen(command, stdin=PIPE, stdout=PIPE, text=True) as release:

        def there(name):
            print(name, file=release.stdin, flush=True)
            return float(release.stdout.readline())

        for name, seconds in RECOMMENDED.items():
            yield name, *np.min([(seconds(), there(name)) for _ in range(TURNS)], axis=0)


def seeded_costs():
    """The seconds of each seeded line, forwards and for its unknown."""
    sys.path.insert(0, str(ROOT / "tests"))
    from released.lines import from_data

    for row in map(json.loads, SEEDED.read_text().splitlines()):
        line, asked = from_data(row["line"]), row["inverse"]

        def inverse(line=line, asked=asked):
            with suppress(dpdz.LineError):
                line.solve_for(asked["unknown"], asked["outlet_pressure"], segments=[0])

        yield best(line.solve, 1), best(inverse, 1)


def script(flow):
    """The drop of ``NAMED`` as an engineer would find it with SciPy, CoolProp and fluids."""
    import CoolProp
    import fluids
    from scipy.integrate import solve_ivp

    state = script.state = getattr(script, "state", None) or CoolProp.AbstractState("HEOS", "R410A")

    def saturated(pressure, quality):
        state.update(CoolProp.PQ_INPUTS, pressure, quality)
        return state.hmass(), state.rhomass(), state.viscosity()

    def local(z, pressure):
        h_g, rho_g, mu_g = saturated(pressure, 1)
        h_l, rho_l, mu_l = saturated(pressure, 0)
        x = (inlet + HEAT * z / LENGTH / flow - h_l) / (h_g - h_l)
        void, sigma = fluids.Zivi(x, rho_l, rho_g), state.surface_tension()
        volume = x**2 / (rho_g * void) + (1 - x) ** 2 / (rho_l * (1 - void))
        friction = fluids.Friedel(flow, x, rho_l, rho_g, mu_l, mu_g, sigma, TUBE.diameter)
        return friction, (flow / TUBE.area) ** 2 * volume

    def slope(z, pressure):
        friction, momentum = local(z, pressure[0])
        by_length = (local(z + 1e-4, pressure[0])[1] - momentum) / 1e-4
        by_pressure = (local(z, pressure[0] + 10)[1] - momentum) / 10
        return [-(friction + by_length) / (1 + by_pressure)]

    inlet = saturated(PRESSURE, 0)[0] * (1 - QUALITY) + saturated(PRESSURE, 1)[0] * QUALITY
    return PRESSURE - solve_ivp(slope, (0, LENGTH), [PRESSURE], rtol=1e-8).y[0, -1]


def against_the_script():
    flows = np.linspace(0.004, 0.012, CASES)
    assert abs(script(0.006) / NAMED.solve().total - 1) < 0.02
    ours = best(lambda: NAMED.sweep({"inlet.mass_flow": flows})) / CASES
    return ours, best(lambda: [script(each) for each in flows[::20]]) / (CASES // 20)


def growth(small, large):
    """By how much time and peak memory grow from one piece of work to another."""
    peaks = []
    for work in (small, large):
        tracemalloc.start()
        work()
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    return best(large, 1) / best(small, 1), peaks[1] / peaks[0]


def against_forward(name):
    line = example(name)
    return best(line.solve), best(at_flow(line, line.solve().mass_flow).solve)


ROWS = {
    "choked capillary's flow / forward": lambda: against_forward("capillary_tube"),
    "thermosiphon's flow / forward": lambda: against_forward("thermosiphon"),
}


def main(release=None):
    for work, now, before in against_the_release(release or sys.executable):
        ratio = f", {before / now:.1f} times as fast as the release" if release else ""
        print(f"{work:<28}{1e3 * now:8.1f} ms{ratio}")
    ours, theirs = against_the_script()
    ratio = f"{theirs / ours:.1f} times as fast as the script"
    print(f"{'each case, named models':<28}{1e3 * ours:8.2f} ms, {ratio}")

    def cases(count):
        return lambda: NAMED.sweep({"inlet.mass_flow": np.linspace(0.004, 0.012, count)})

    models = {"friction": NAMED.friction, "void": NAMED.void}
    for work, (slower, larger) in {
        "cases": growth(cases(CASES), cases(10 * CASES)),
        "segments": growth(chain(10, **models).solve, chain(100, **models).solve),
    }.items():
        print(f"ten times the {work}: {slower:.1f} times the time, {larger:.1f} times the memory")
    for work, costs in zip(
        ("forwards", "for an unknown"), np.array([*seeded_costs()]).T, strict=True
    ):
        median = np.median(costs)
        print(
            f"seeded lines {work}: median {median:.2f} s, worst {costs.max() / median:.1f} times it"
        )


if __name__ == "__main__":
    if sys.argv[1:] == ["--serve"]:
        for name in sys.stdin:
            print(RECOMMENDED[name.strip()](), flush=True)
    else:
        main(*sys.argv[1:])
