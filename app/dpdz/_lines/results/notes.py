"""What to tell the reader of a solved line about its models, its fluid and its fittings."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from math import atan, degrees

import numpy as np

from dpdz._lines.description.assumptions import assumptions
from dpdz._lines.description.losses import ASSUMED_FL, ASSUMED_XT
from dpdz._lines.elements.base import Element, PartModel
from dpdz._lines.elements.joint import Joint
from dpdz._lines.elements.local_loss import SpentLoss
from dpdz._lines.elements.pipe import Taper
from dpdz._lines.elements.throat import Throat
from dpdz._lines.fluids.base import ONE_CASE
from dpdz._lines.results.samples import LineSamples
from dpdz._lines.solver.states import MOMENTUM, Passage, Stream
from dpdz._lines.unknowns import Answer
from dpdz._recommend.estimate import EXTRAPOLATED
from dpdz._recommend.reasons import weights_of
from dpdz_core.variables import PATTERN_FAMILIES

_PLACE, _MOST_PLACES = "<place>", 3  # where a note names its places, and how many it lists
_NOTABLE_SHARE = 0.02  # of the two-phase length
_EXCESS_RECOVERY = 1.05  # times what a momentum balance allows; more than this earns a note
_NEAR_THE_JET = 0.9  # of the fall in pressure to a jet; its Mach number is taken from there on
_SLOW_JET = 0.1  # a mixture whose jet has a lower Mach number² at the duct's state cannot choke
_NEARLY_CHOKED = 0.7  # the share of its choked flow from which a throat earns a note
_LARGE_FALL = 0.2  # the share of the pressure from which a hidden throat might choke
_LAMINAR = 2000  # the Reynolds number below which the named fittings' coefficients are too low
_SEPARATING_DEG = 10.0  # the included angle from which a diffuser stalls; this library's judgement


@np.errstate(all="ignore")
def notes(samples: LineSamples, answer: Answer | None) -> list[str]:
    """What a reader of the first case's result should know."""
    batch, solution, line = samples.batch, samples.solution, samples.batch.lines[0]
    found: list[str] = []
    if samples.integral(samples.two_phase)[0]:
        for id in filter(None, (line.friction, line.void)):
            found += _pattern_note(samples, id)
        if line.friction:
            found += _too_low_note(samples, line.friction)
    found += batch.fluid.notes(0, (samples.pressure, samples.enthalpy))
    found += assumptions(line.segments)
    placed: list[tuple[str, str]] = []
    warned_of = answer.root.far.element if answer and answer.root and answer.is_choked else None
    for index, element in enumerate(batch.elements):
        before, passage = solution.before(index).take(ONE_CASE), solution.passages[index]
        place = f"at {batch.position(0, index, 0):.4g} m"
        if element.span[0] < element.span[1]:
            place = f"along segment {element.segment + 1}"
        own: list[str] = []
        if isinstance(element, Joint):
            own += _joint_notes(element, before, passage.end.take(ONE_CASE))
        elif isinstance(element, Taper):
            own += _taper_note(element)
        for part in element.parts:
            where = f"the {part.label} {_PLACE}"
            own += _part_notes(element, part, before, passage, where)
            own += _throat_notes(element, part, passage.usage[0], where, index == warned_of)
        placed += [(note, place) for note in own]
    return [*dict.fromkeys(found), *_each_once(placed)]


def _each_once(placed: Iterable[tuple[str, str]]) -> Iterator[str]:
    """A note that holds in several places is given once, with a list of them."""
    places: dict[str, list[str]] = {}
    for note, place in dict.fromkeys(placed):
        places.setdefault(note, []).append(place)
    for note, own in places.items():
        if len(own) > _MOST_PLACES:
            own = [own[0], f"in {len(own) - 1} more places"]
        yield note.replace(_PLACE, _listed(own))


def _listed(words: Sequence[str]) -> str:
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


def advice_notes(samples: LineSamples) -> Iterator[str]:
    """What the recommended values of the first case rest on."""
    length = samples.length * samples.two_phase
    for quantity in ("friction", "void"):
        if getattr(samples.batch.lines[0], quantity) or not length.any():
            continue
        shares, beyond = Counter[str](), 0.0
        for places, _, advice in samples.estimates:
            weights = weights_of(advice[quantity].models)
            shares.update({id: share * length[places].sum() for id, share in weights.items()})
            beyond += length[places] @ (advice[quantity].support == EXTRAPOLATED)
        most = sorted(shares, key=lambda id: (-shares[id], id))[:3]
        names = _listed([id.partition(".")[2] for id in most])
        yield f"The recommended {quantity} rests mostly on {names}."
        if beyond > _NOTABLE_SHARE * length.sum() and quantity == "friction":
            yield "The friction is extrapolated, beyond measurements and published ranges."


def _pattern_note(samples: LineSamples, id: str) -> Iterator[str]:
    """A pattern that the line is given is checked as a range. Otherwise the maps' one is used."""
    checks = samples.batch.settings.registry.explain(id, samples.flows[0][1])
    allowed = [w for each in checks if each.variable == "pattern" for w in each.bound.allowed or ()]
    if samples.batch.lines[0].pattern or not allowed:
        return
    families = {PATTERN_FAMILIES[word] for word in allowed}
    others = [word for word, family in PATTERN_FAMILIES.items() if family not in families]
    lengths = {word: samples.integral(samples.profile.pattern == word)[0] for word in others}
    if (share := sum(lengths.values()) / samples.integral(samples.two_phase)[0]) >= _NOTABLE_SHARE:
        found = " or ".join(word for word, length in lengths.items() if length)
        yield (
            f"{id} is for {' or '.join(sorted(set(allowed)))} flow, but the pattern is {found} "
            f"over {share:.0%} of the two-phase length."
        )


def _too_low_note(samples: LineSamples, id: str) -> Iterator[str]:
    evaluate = samples.batch.settings.registry.evaluate
    is_low = samples.over(lambda _, flow: np.asarray(evaluate(id, flow, outside="ignore").too_low))
    if (length := samples.integral(is_low)[0]) > _NOTABLE_SHARE * samples.integral(
        samples.two_phase
    )[0]:
        yield (
            f"Over {length:.3g} m, {id} gives less friction than one phase would have alone, "
            "which is too low."
        )


def _joint_notes(joint: Joint, before: Stream, after: Stream) -> Iterator[str]:
    where = f"the {(kind := joint.name(0))} {_PLACE}"
    if kind == "contraction" and _jet_is_sonic(joint, after):
        yield (
            f"The jet in {where} would choke or cavitate, so the real loss is larger, "
            "and this flow may not pass."
        )
    elif kind == "expansion" and joint.model(kind):
        recovered = (after.pressure - before.pressure)[0]
        allowed = (joint.area_ratio[0] * before.momentum - after.momentum)[0]
        if recovered > _EXCESS_RECOVERY * allowed:
            yield (
                f"In {where}, {joint.model(kind)} recovers {recovered / 1e3:.3g} kPa, but a "
                f"momentum balance with the line's void fraction allows {allowed / 1e3:.3g} kPa."
            )


def _jet_is_sonic(joint: Joint, after: Stream) -> bool:
    """Whether the vena contracta is sonic, or has no state, on an isentrope from the duct's."""
    section, jet, points = joint.section, joint.jet[0], after.points()
    if (
        jet**2 * after.mach_squared[0] < _SLOW_JET
        and section.states(ONE_CASE, points).quality[0] > 0
    ):
        return bool((jet - 1) * after.momentum[0] >= after.pressure[0])
    falls = (jet - 1) * after.momentum * np.array([_NEAR_THE_JET, 1.0])
    volume = after.momentum / section.mass_flux(ONE_CASE, np.zeros(1)) ** 2
    points = points - np.outer(falls, [0, 1, volume[0] * section.conditions.fluid.has_enthalpy])
    momentum = section.fluxes(np.repeat(ONE_CASE, 2), points).values[:, MOMENTUM]
    return not jet**2 * (momentum[1] - momentum[0]) < falls[1] - falls[0]


def _taper_note(taper: Taper) -> Iterator[str]:
    segment = taper.section.segments[0]
    growth = segment.outlet_channel.hydraulic_diameter - segment.channel.hydraulic_diameter
    if (angle := 2 * degrees(atan(growth / 2 / segment.length))) > _SEPARATING_DEG:
        yield (
            f"The taper {_PLACE} widens at an included angle of {angle:.0f}°, so a real flow "
            "leaves the wall and recovers less pressure."
        )


def _part_notes(
    element: Element, part: PartModel, before: Stream, passage: Passage, where: str
) -> Iterator[str]:
    section, segment = element.section, element.section.segments[0]
    named = getattr(section.conditions.correlations.line, part.geometry.quantity, None)
    if named and part.model != named:
        yield f"{named} is not for {where}, so the recommended value is used there."
    points = np.concatenate([before.points(), passage.end.take(ONE_CASE).points()])
    states = section.states(np.repeat(ONE_CASE, 2), points)
    if isinstance(element, SpentLoss | Throat):
        fall = 1 - passage.end.pressure[0] / before.pressure[0]
        yield from _fall_notes(element, states.quality[0], states.quality[1], fall, where)
    if part.label == "fittings" and segment.fittings:
        quality, bore = states.quality[0], segment.channel.hydraulic_diameter
        viscosity = states.fluid.mu_g if quality else states.fluid.mu_l
        if quality in (0, 1) and viscosity is not None:
            flux = section.mass_flux(ONE_CASE, np.zeros(1))[0]
            if flux * bore / np.ravel(viscosity)[0] < _LAMINAR:
                yield f"The flow in {where} is laminar, so their real loss is larger."


def _throat_notes(
    element: Element, part: PartModel, usage: float, where: str, has_warning: bool
) -> Iterator[str]:
    if not usage >= _NEARLY_CHOKED:
        return
    if not has_warning:
        state = "is choked" if usage == 1 else f"passes {usage:.0%} of its choked flow"
        yield f"T{where[1:]} {state}."
    segment = element.section.segments[0]
    if part.label == "valve" and not (segment.fl and segment.xt):
        yield (
            f"The choked flow of {where} rests on fl = {segment.fl or ASSUMED_FL:g} and xt = "
            f"{segment.xt or ASSUMED_XT:g}; give the maker's values."
        )


def _fall_notes(
    element: Element, before: float, after: float, fall: float, where: str
) -> Iterator[str]:
    if flashes := before == 0 and 0 < after < 1:
        yield f"The liquid flashes across {where}, to a quality of {after:.3g}."
    if not element.section.conditions.fluid.can_choke:
        if fall > _LARGE_FALL and before > 0:
            yield (
                f"The pressure falls by {fall:.0%} across {where}. With fixed properties the gas "
                "neither expands nor chokes, so the real loss is larger."
            )
    elif (
        isinstance(element, SpentLoss)
        and after > 0
        and (fall > _LARGE_FALL or (flashes and fall > _NOTABLE_SHARE))
    ):
        yield (
            f"A narrow throat in {where} may choke sooner; give it as kv, cv or orifice to have "
            "that checked."
        )
