"""Edits each file through a running server, and has IfcOpenShell compare edited.ifc with the source.

Usage: check-edited-ifc.py URL FILE...
"""
import collections
import json
import random
import re
import sys
import tempfile
import time
import urllib.request
import uuid
import zipfile

import ifcopenshell
import ifcopenshell.util.element as element
import ifcopenshell.util.unit as unit
import ifcopenshell.validate

url, *paths = sys.argv[1:]
TEXT = "=Größe 'A' \\ 温度 🔧"


def send(path, body=None, method=None):
    request = urllib.request.Request(url + path, body, {"content-type": "application/json"}, method=method)
    return urllib.request.urlopen(request).read()


def ask(query, **variables):
    answer = json.loads(send("/graphql", json.dumps({"query": query, "variables": variables}).encode()))
    assert "errors" not in answer, answer
    return answer["data"]


def load(project, data):
    send(f"/projects/{project}/models/m", data, "PUT")
    while not ask("query ($id: ID!) { project(id: $id) { settled } }", id=project)["project"]["settled"]:
        time.sleep(0.1)


def opened(data):
    with tempfile.NamedTemporaryFile(suffix=".ifc") as file:
        file.write(data)
        file.flush()
        return ifcopenshell.open(file.name)


def values_of(model):
    """Every value of every object, by GlobalId and path."""
    values = {}
    for thing in model.by_type("IfcObjectDefinition"):
        found = {name: getattr(thing, name, None) for name in ("Name", "Description", "Tag", "LongName")}
        kind = element.get_type(thing) if thing.is_a("IfcElement") else None
        found["class"] = kind.is_a()[:-4] if kind and model.schema == "IFC2X3" and thing.is_a("IfcDistributionElement") else thing.is_a()
        found["predefined_type"] = element.get_predefined_type(thing)
        if thing.is_a("IfcElement"):
            found["type"] = kind and kind.Name
            found["space"] = getattr(element.get_container(thing, should_get_direct=True), "GlobalId", None)
            found["material"] = [material and material.Name for material in element.get_materials(thing)]
        for name, properties in element.get_psets(thing).items():
            found.update({f'"{name}"."{key}"': str(value) if isinstance(value, dict) else value for key, value in properties.items() if key != "id"})
        values.update({(thing.GlobalId, path): value for path, value in found.items() if value not in (None, "NOTDEFINED")})
    return values


def faults_of(model):
    logger = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(model, logger, express_rules=len(list(model)) < 30_000)
    return {(str(fault.get("attribute")), getattr(fault.get("instance"), "id", lambda: 0)()) for fault in logger.statements}


def wishes_for(model, values, chance):
    """Each is GlobalId, path, value, the path at which IfcOpenShell should find it, and what it should find."""
    counts = collections.Counter(thing.GlobalId for thing in model.by_type("IfcRoot"))
    elements = [each for each in model.by_type("IfcElement") if counts[each.GlobalId] == 1 and not each.is_a("IfcFeatureElement")]
    chosen = chance.sample(elements, min(12, len(elements)))
    rooms = model.by_type("IfcSpace")
    for index, thing in enumerate(chosen):
        key = thing.GlobalId
        yield key, ["Name", "Description", "Tag"][index % 3], TEXT, None, TEXT
        yield key, '"Site survey"."Checked"', True, None, True
        yield key, '"Site survey"."Clearance"|mm', 750, '"Site survey"."Clearance"', 0.75 / unit.calculate_unit_scale(model)
        stated = [(path, value) for (owner, path), value in values.items() if owner == key and re.fullmatch(r'"(?!Ifc)[^"]+"\."[^"]+"', path)]
        for path, value in chance.sample(stated, min(4, len(stated))):
            if isinstance(value, (bool, float)):
                new = not value if isinstance(value, bool) else value / 2
                yield key, path, new, None, new
            elif isinstance(value, str) and not path.startswith('"Pset_') and not value.startswith("{"):
                new = TEXT if index % 2 else None
                yield key, path, new, None, new
        if rooms and index % 2:
            room = chance.choice(rooms).GlobalId
            yield key, "space", room, None, room
        if index % 4 == 0 and thing.is_a("IfcDistributionElement"):
            yield key, "class", "IfcValve", None, "IfcValve"
            yield key, "predefined_type", "ISOLATING", None, "ISOLATING"
        elif index % 4 == 1:
            yield key, "predefined_type", "Own kind", None, "Own kind"


def check(path):
    source = open(path, "rb").read()
    if zipfile.is_zipfile(path):
        archive = zipfile.ZipFile(path)
        source = archive.read(next(name for name in archive.namelist() if name.lower().endswith(".ifc")))
    project = f"edited-{uuid.uuid4().hex[:8]}"
    load(project, source)
    before = opened(source)
    values = values_of(before)
    edit = "mutation ($edits: [EntityEditInput!]!, $dry: Boolean!) { entitiesEdit(edits: $edits, dryRun: $dry) { userErrors { field } } }"
    wishes = list(wishes_for(before, values, random.Random(path.split("/")[-1])))
    inputs = [{"id": f"{project}/m/{key}", "path": at, "value": f"{project}/m/{value}" if at == "space" else value} for key, at, value, _, _ in wishes]
    refused = {int(error["field"][1]) for error in ask(edit, edits=inputs, dry=True)["entitiesEdit"]["userErrors"]}
    assert not ask(edit, edits=[each for index, each in enumerate(inputs) if index not in refused], dry=False)["entitiesEdit"]["userErrors"]

    edited = send(f"/projects/{project}/models/m/edited.ifc")
    unwritten = {(each["id"].split("/")[-1], each["path"]) for each in json.loads(send(f"/projects/{project}/models/m/unwritten.json"))["unwritten"]}
    expected = dict(values)
    for index, (key, at, _, found_at, value) in enumerate(wishes):
        if index not in refused and (key, at.replace('"', "")) not in unwritten:
            expected[key, found_at or at] = value
    after = opened(edited)
    got = values_of(after)
    known = {key for key, _ in values}

    def differs(place):
        a, b = expected.get(place), got.get(place)
        is_new_type = place[1] == "type" and a is None
        return not is_new_type and (abs(a - b) > 1e-9 * abs(a) if isinstance(a, float) and isinstance(b, float) else a != b)

    faults = [f"{place}: expected {expected.get(place)!r}, found {got.get(place)!r}" for place in {*expected, *got} if place[0] in known and differs(place)]
    old_faults = faults_of(before)
    # A copy of a record that was at fault has the same fault.
    faults += [f"not valid: {rule} at #{at}" for rule, at in faults_of(after) - old_faults if at <= max(each.id() for each in before) or rule not in dict(old_faults)]
    lines = collections.Counter(source.splitlines()) - collections.Counter(edited.splitlines())
    load(project, edited)
    left = ask("query ($id: ID!) { edits(project: $id, states: [ACTIVE, CONFLICT], first: 1000) { nodes { entityId path } } }", id=project)["edits"]["nodes"]
    faults += [f"not absorbed: {each}" for each in left if (each["entityId"].split("/")[-1], each["path"]) not in unwritten]
    print(f"{path.split('/')[-1]} ({before.schema_identifier}): {len(wishes) - len(refused)} edits, {len(refused)} refused, {len(unwritten)} not written, {sum(lines.values())} lines changed, {len(faults)} faults")
    for fault in faults[:6]:
        print("  ", fault[:300])
    return not faults and len(wishes) > 2 * (len(refused) + len(unwritten))


sys.exit(0 if all([check(path) for path in paths]) else 1)
