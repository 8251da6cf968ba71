"""The units that a file declares for amounts, volumes and time."""

import math
from typing import Any

import libsbml

from sbml_relu.core.encoding import MOLECULES, Unit


def declares(model: Any, unit: Unit | None) -> bool:
    """Whether the model is in the units that we write for this one: by default moles, litres and seconds."""
    substance = (
        ("mole", 1.0) if unit is None else ("item", 1.0) if unit.measure == MOLECULES else ("mole", 1e-9)
    )
    for quantity, name, plain, (kind, factor) in (
        ("substance", model.getSubstanceUnits(), "mole", substance),
        ("volume", model.getVolumeUnits(), "litre", ("litre", 1.0)),
        ("time", model.getTimeUnits(), "second", ("second", 1.0)),
    ):
        found_kind, found_factor = name or plain, 1.0
        # Before Level 3, a model changes its units by defining these ids.
        if definition := model.getUnitDefinition(name or quantity):
            if definition.getNumUnits() != 1 or (own := definition.getUnit(0)).getExponentAsDouble() != 1:
                return False
            found_kind, found_factor = (
                libsbml.UnitKind_toString(own.getKind()),
                own.getMultiplier() * 10.0 ** own.getScale(),
            )
        if found_kind.replace("liter", "litre") != kind or not math.isclose(found_factor, factor):
            return False
    return True
