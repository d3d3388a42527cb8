// A glTF loader makes an object of each node, and 100,000 of them stall a browser. This makes one mesh of a whole file.
import { Matrix4, Vector3 } from "three";

type Point = [number, number, number];

/** The part of glTF that Plenum writes. */
interface Gltf {
  asset: { extras: { origin: Point; axesInProject: { cos: number; sin: number; origin: Point } } };
  nodes?: { name?: string; mesh?: number; matrix?: number[] }[];
  meshes: { primitives: [{ attributes: { POSITION: number }; indices: number; material: number }] }[];
  materials: { pbrMetallicRoughness: { baseColorFactor: number[] } }[];
  accessors: { bufferView: number; componentType: number; count: number }[];
  bufferViews: { byteOffset: number }[];
}

export interface Bodies {
  /** Where its zero is, in the axes that the project's models share. */
  origin: Point;
  ids: string[];
  /** Three numbers for each id. */
  centres: Float32Array;
  positions: Float32Array;
  colours: Uint8Array;
  /** For each corner, its place in `ids`. */
  owners: Float32Array;
  indices: Uint32Array;
}

const [JSON_START, CHUNK_HEADER, UNSIGNED_SHORT] = [20, 8, 5123];

/** Null if it has more triangles than `most`. */
export function mergeBodies(glb: ArrayBuffer, most: number): Bodies | null {
  const jsonLength = new DataView(glb).getUint32(12, true);
  const gltf: Gltf = JSON.parse(new TextDecoder().decode(new Uint8Array(glb, JSON_START, jsonLength)));
  function numbersOf(accessor: number, each: number) {
    const { bufferView, componentType, count } = gltf.accessors[accessor] as Gltf["accessors"][number];
    const Kind = each === 3 ? Float32Array : componentType === UNSIGNED_SHORT ? Uint16Array : Uint32Array;
    return new Kind(
      glb,
      JSON_START + jsonLength + CHUNK_HEADER + (gltf.bufferViews[bufferView]?.byteOffset ?? 0),
      count * each,
    );
  }
  const pieces = (gltf.nodes ?? []).flatMap(({ name = "", mesh, matrix = [] }) => {
    const primitive = mesh === undefined ? undefined : gltf.meshes[mesh]?.primitives[0];
    if (!primitive) return [];
    const linear = gltf.materials[primitive.material]?.pbrMetallicRoughness.baseColorFactor ?? [];
    const colour = linear.slice(0, 3).map((value) => 255 * value ** (1 / 2.2));
    return {
      name,
      matrix,
      colour,
      corners: numbersOf(primitive.attributes.POSITION, 3),
      faces: numbersOf(primitive.indices, 1),
    };
  });
  const sum = (part: "corners" | "faces") => pieces.reduce((total, piece) => total + piece[part].length, 0);
  if (sum("faces") / 3 > most) return null;

  const { origin, axesInProject: axes } = gltf.asset.extras;
  const turn = new Matrix4().makeRotationZ(Math.atan2(axes.sin, axes.cos));
  const places = new Map([...new Set(pieces.map(({ name }) => name))].map((id, index) => [id, index]));
  const bodies: Bodies = {
    origin: new Vector3(...origin)
      .applyMatrix4(turn)
      .add(new Vector3(...axes.origin))
      .toArray(),
    ids: [...places.keys()],
    centres: new Float32Array(3 * places.size),
    positions: new Float32Array(sum("corners")),
    colours: new Uint8Array(sum("corners")),
    owners: new Float32Array(sum("corners") / 3),
    indices: new Uint32Array(sum("faces")),
  };
  const [placing, point, centre] = [new Matrix4(), new Vector3(), new Vector3()];
  let [cornerCount, faceEnd] = [0, 0];
  for (const { name, matrix, colour, corners, faces } of pieces) {
    const owner = places.get(name) as number;
    placing.fromArray(matrix).premultiply(turn);
    centre.set(0, 0, 0);
    for (const index of faces) bodies.indices[faceEnd++] = cornerCount + index;
    for (let at = 0; at < corners.length; at += 3, cornerCount++) {
      centre.add(point.fromArray(corners, at).applyMatrix4(placing));
      point.toArray(bodies.positions, 3 * cornerCount);
      bodies.colours.set(colour, 3 * cornerCount);
      bodies.owners[cornerCount] = owner;
    }
    centre.divideScalar(corners.length / 3).toArray(bodies.centres, 3 * owner);
  }
  return bodies;
}
