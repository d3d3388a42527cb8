import { type EntityKey, revisionKeyOf, unique } from "../../base/index.js";
import type { Axes, Box, LocationKind, MapConversion } from "../../model/index.js";
import { axesBetween, boxIn, gapBetween, SAME_AXES } from "../../model/index.js";
import type { Alignment, Revision } from "../../store/index.js";
import type { ProjectView } from "../ProjectView.js";

/** In metres: between the models of one building, and between those of one project. */
const [BUILDING_GAP, PROJECT_GAP] = [50, 1000];

interface Placed {
  revision: Revision;
  extent: Box;
  conversion?: MapConversion;
  buildings: Set<EntityKey>;
  roomCount: number;
}

const shareBuilding = (a: Placed, b: Placed) => [...a.buildings].some((building) => b.buildings.has(building));

/** Revit writes a conversion to 0, 0 for a model that was never placed on a map. */
const isOnMap = ({ origin: [x, y] }: MapConversion) => x !== 0 || y !== 0;

/** Undefined where the two are best taken to be in the same axes. */
function axesIn(model: Placed, reference: Placed): Axes | undefined {
  const [own, other] = [model.conversion, reference.conversion];
  if (!own || !other) return undefined;
  const areBothOnMap = isOnMap(own) && isOnMap(other);
  const systems = unique([own.system, other.system].flatMap((name) => name?.replace(/\W/g, "").toUpperCase() ?? []));
  if (areBothOnMap && systems.length > 1) return undefined;
  const axes = axesBetween(own, other);
  const converted = boxIn(axes, model.extent);
  if (converted.every((value, side) => Math.abs(value - (model.extent[side] as number)) < 0.001)) return undefined;
  const gapAsDrawn = gapBetween(model.extent, reference.extent);
  const gapConverted = gapBetween(converted, reference.extent);
  if (gapAsDrawn > BUILDING_GAP) return gapConverted < gapAsDrawn || areBothOnMap ? axes : undefined;
  // They overlap as drawn. Two buildings may each stand at their own origin, but one building is not torn apart.
  return areBothOnMap && (gapConverted <= BUILDING_GAP || !shareBuilding(model, reference)) ? axes : undefined;
}

function describeStraying(model: Placed, others: Placed[]): string | undefined {
  const ofBuilding = others.filter((other) => shareBuilding(model, other));
  const gapTo = (other: Placed) => gapBetween(model.extent, other.extent);
  const [nearest] = (ofBuilding.length ? ofBuilding : others).toSorted((a, b) => gapTo(a) - gapTo(b));
  if (!nearest || gapTo(nearest) <= (ofBuilding.length ? BUILDING_GAP : PROJECT_GAP)) return undefined;
  const distance = `${Math.round(gapTo(nearest)).toLocaleString("en-US")} m`;
  return `Its bodies lie ${distance} from those of ${nearest.revision.modelId}, so the two are probably in different coordinates and share no rooms. Export both with the same origin, or each with an IfcMapConversion.`;
}

/** The project's axes are those of the model with the most rooms. */
export async function alignModels(view: ProjectView): Promise<Alignment> {
  const { reader } = view;
  const places = await view.places();
  const models: Placed[] = [];
  for (const revision of view.revisions) {
    const { extent, packs } = revision.geometry ?? {};
    if (!extent) continue;
    const ofKind = (kind: LocationKind) => places.keysOfKind(kind).filter((key) => revisionKeyOf(key) === revision.key);
    const buildings = new Set(ofKind("BUILDING").map((key) => places.placeOf(key)));
    const roomCount = packs?.rooms ? ofKind("SPACE").length : 0;
    models.push({ revision, extent, buildings, roomCount, ...(await reader.fileData(revision, "map")) });
  }
  const summary: Alignment = { axes: {}, strays: {} };
  const [reference, ...rest] = models.sort((a, b) => b.roomCount - a.roomCount);
  if (!reference) return summary;
  const aligned = [reference];
  for (const model of rest) {
    const axes = axesIn(model, reference);
    if (axes) summary.axes[model.revision.modelId] = axes;
    aligned.push({ ...model, extent: boxIn(axes ?? SAME_AXES, model.extent) });
  }
  // Two models that stray together are both reported, since neither reaches the one with the rooms.
  const joined = new Set([reference]);
  for (const known of joined) for (const model of aligned) if (!describeStraying(model, [known])) joined.add(model);
  for (const model of aligned.slice(1)) {
    const others = [...joined].filter((other) => other !== model);
    const message = describeStraying(model, others);
    if (message) summary.strays[model.revision.modelId] = message;
  }
  return summary;
}
