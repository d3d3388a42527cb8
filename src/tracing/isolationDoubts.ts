import { isPresent } from "../base/index.js";
import { isPlantRole } from "../model/index.js";
import { Trait } from "../network/index.js";
import type { Doubts } from "./Doubts.js";
import type { Isolation } from "./Isolation.js";
import { isCircuitLink, SHUT_OFF_CLASSES } from "./isolators.js";
import { nodesMatching } from "./masks.js";
import { doubtsOfOutage, stopsShort } from "./outageDoubts.js";

// What an isolation's steps cannot vouch for.

/** Those asked about that keep a service, because of `media`, or since `isolators` allows no step in it. */
function leftOn(isolation: Isolation): number[] {
  const { setting, members, close, cutOff, rules } = isolation;
  const shut = new Set(close.flatMap((node) => isolation.membersAt(node)).map((member) => members.serviceOf(member)));
  const isLeftOn = (member: number) =>
    !cutOff.has(member) ||
    members.linksOf(member).some((link) => rules.closedLinks?.[link]) ||
    (isPresent(setting.options.isolators) && !shut.has(members.serviceOf(member)));
  return setting.starts.filter((node) => members.of(node).some(isLeftOn));
}

export async function doubtsOfIsolation(isolation: Isolation): Promise<Doubts> {
  const { setting, enclosed, close, members, rules, cutOff } = isolation;
  const { network, starts, asked, view } = setting;
  const doubts = await doubtsOfOutage(isolation.outage, enclosed);
  const isStart = new Set(starts);
  const others = enclosed.filter((node) => !isStart.has(node));
  doubts.about("SERVICE_LEFT_OUT", leftOn(isolation));
  if (starts.some((node) => members.of(node).length) && !close.length) doubts.about("NOTHING_TO_SHUT", asked);

  // A boiler that is reached only by its cable is no source of that cable.
  const { supply } = setting.before;
  const feeds = (node: number) =>
    isolation.membersAt(node).some((member) => !supply.is(member, Trait.USES) || supply.is(member, Trait.ROOT));
  doubts.about(
    "SOURCE_ENCLOSED",
    others.filter((node) => isolation.isSource(node) && feeds(node)),
  );
  const keepsPower = (member: number) => members.carrierOf(member) === "CABLE" && !cutOff.has(member);
  const plant = others.filter((node) => isPlantRole(members.map.roleOf(node)));
  doubts.about(
    "STILL_POWERED",
    plant.filter((node) => members.of(node).some(keepsPower)),
  );

  const isPassed = (node: number) => isolation.membersAt(node).some((member) => members.dutyOf(member) === "inline");
  const devices = others.filter((node) => isPassed(node) && !rules.isolators[node] && !rules.unavailable?.[node]);
  const shutOffs = devices.length
    ? await nodesMatching(view.reader, setting, devices, { classes: SHUT_OFF_CLASSES })
    : [];
  doubts.about(
    "PASSED_OVER",
    shutOffs.filter((node) => !network.linksOf(network.keyOf(node)).every(isCircuitLink)),
  );

  const openPorts = isolation.openPorts();
  if (openPorts.length) doubts.add("OPEN_PORTS", openPorts);
  // A pump that is linked only by its cable has pipes all the same.
  const lacksPipes = (node: number) =>
    isStart.has(node) &&
    members.map.roleOf(node).duty === "mover" &&
    !members.map.openPorts.has(node) &&
    members.of(node).length > 0 &&
    !members.of(node).some((member) => supply.drives(member));
  const isLoose = (node: number) =>
    lacksPipes(node) || isolation.membersAt(node).some((member) => stopsShort(setting, member));
  doubts.about("LOOSE_ENDS", enclosed.filter(isLoose));
  return doubts;
}
