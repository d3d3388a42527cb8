"""Writes data/standard/*.json: the names, types and order of the IFC schemas and their set templates.

Usage: pip install 'ifcopenshell==0.8.*' && python scripts/generate-tables.py
IfcOpenShell 0.9 no longer holds IFC4X1 and IFC4X2.
"""

import json
import re
from pathlib import Path

import ifcopenshell
from ifcopenshell import ifcopenshell_wrapper as express

OUT = Path(__file__).parent.parent / "data" / "standard"
TEMPLATES = Path(ifcopenshell.__file__).parent / "util" / "schema"
# Later names add the classes that only an earlier edition of the same version has.
SCHEMAS = {
    "IFC2X3": ["IFC2X3"],
    "IFC4": ["IFC4"],
    "IFC4X1": ["IFC4X1"],
    "IFC4X2": ["IFC4X2"],
    "IFC4X3": ["IFC4X3_ADD2", "IFC4X3_ADD1", "IFC4X3_TC1", "IFC4X3"],
}
SETS = {"IFC2X3": "Pset_IFC2X3.ifc", "IFC4": "Pset_IFC4_ADD2.ifc", "IFC4X3": "Pset_IFC4X3.ifc"}
# What IFC2X3 calls a predefined type.
EARLIER_FUNCTIONS = {("IfcElectricDistributionPoint", "DistributionPointFunction"), ("IfcTransportElement", "OperationType"),
                     ("IfcStair", "ShapeType"), ("IfcRamp", "ShapeType"), ("IfcRoof", "ShapeType"),
                     ("IfcReinforcingBar", "BarRole"), ("IfcInventory", "InventoryType"), ("IfcProcedure", "ProcedureType"),
                     ("IfcWorkPlan", "WorkControlType"), ("IfcWorkSchedule", "WorkControlType")}
KINDS = {"P_ENUMERATEDVALUE": "ENUMERATED", "P_LISTVALUE": "LIST", "P_BOUNDEDVALUE": "BOUNDED",
         "P_TABLEVALUE": "TABLE", "P_REFERENCEVALUE": "REFERENCE", "P_COMPLEX": "COMPLEX"}
QUANTITIES = {"Q_LENGTH": "IfcLengthMeasure", "Q_AREA": "IfcAreaMeasure", "Q_VOLUME": "IfcVolumeMeasure",
              "Q_WEIGHT": "IfcMassMeasure", "Q_TIME": "IfcTimeMeasure", "Q_COUNT": "IfcCountMeasure"}


def type_name(kind: express.parameter_type) -> str:
    if kind.as_aggregation_type():
        return type_name(kind.as_aggregation_type().type_of_element())
    if kind.as_named_type():
        return kind.as_named_type().declared_type().name()
    return kind.as_simple_type().declared_type()


def list_sizes(kind: express.parameter_type) -> list[int]:
    """For each level of lists, its size; 0 where that is open."""
    aggregation = kind.as_aggregation_type()
    if not aggregation:
        return []
    size = aggregation.bound1() if aggregation.bound1() == aggregation.bound2() else 0
    return [size, *list_sizes(aggregation.type_of_element())]


def attribute_text(attribute: express.attribute) -> str:
    kind = attribute.type_of_attribute()
    return ":".join([attribute.name(), type_name(kind), *map(str, list_sizes(kind))])


def class_row(entity: express.entity) -> list[object]:
    predefined: list[str] = []
    for attribute in entity.all_attributes():
        if attribute.name() == "PredefinedType" or (entity.name(), attribute.name()) in EARLIER_FUNCTIONS:
            enumeration = attribute.type_of_attribute().as_named_type().declared_type().as_enumeration_type()
            predefined = list(enumeration.enumeration_items()) if enumeration else []
    supertype = entity.supertype()
    inherited = {inverse.name() for inverse in supertype.all_inverse_attributes()} if supertype else set()
    inverses = [f"{i.name()}:{i.entity_reference().name()}:{i.attribute_reference().name()}"
                for i in entity.all_inverse_attributes() if i.name() not in inherited]
    derived = [a.name() for a, is_derived in zip(entity.all_attributes(), entity.derived()) if is_derived]
    own = [attribute_text(attribute) for attribute in entity.attributes()]
    return [supertype and supertype.name(), entity.is_abstract(), own, predefined, inverses, derived]


def property_row(template: ifcopenshell.entity_instance) -> list[object]:
    kind = template.TemplateType or ""
    primary = (getattr(template, "PrimaryMeasureType", None) or "").strip() or None
    secondary = (getattr(template, "SecondaryMeasureType", None) or "").strip() or None
    enumeration = getattr(template, "Enumerators", None)
    values = [str(v.wrappedValue).strip() for v in enumeration.EnumerationValues or ()] if enumeration else []
    if kind in QUANTITIES:
        return [template.Name.strip(), "QUANTITY", QUANTITIES[kind], None, []]
    # A few IFC4 rows hold the data type where the template type belongs.
    return [template.Name.strip(), KINDS.get(kind, "SINGLE"), kind if kind.startswith("Ifc") else primary, secondary, values]


def set_row(template: ifcopenshell.entity_instance) -> list[object]:
    # IFC2X3 puts the name of the schema part before some classes.
    targets = [re.sub(r"^IFC[A-Z]+/", "", t.strip()) for t in (template.ApplicableEntity or "").split(",") if t.strip()]
    return [template.TemplateType, targets, [property_row(p) for p in template.HasPropertyTemplates]]


def write(name: str, rows: dict[str, object]) -> None:
    lines = [f"{json.dumps(key)}:{json.dumps(rows[key], separators=(',', ':'))}" for key in sorted(rows)]
    (OUT / f"{name}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


types: dict[str, object] = {}
for version, editions in SCHEMAS.items():
    classes: dict[str, object] = {}
    for edition in editions:
        for declaration in ifcopenshell.schema_by_name(edition).declarations():
            if declaration.as_entity():
                classes.setdefault(declaration.name(), class_row(declaration.as_entity()))
            elif declaration.as_type_declaration():
                types[declaration.name()] = type_name(declaration.as_type_declaration().declared_type())
    write(f"classes-{version}", classes)
write("types", types)
for version, name in SETS.items():
    file = ifcopenshell.open(str(TEMPLATES / name))
    write(f"sets-{version}", {t.Name.strip(): set_row(t) for t in file.by_type("IfcPropertySetTemplate")})
