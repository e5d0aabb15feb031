// Where a drawing fits among the controls that float over its view.
import type { Box } from "./geometry";

const width = ({ left, right }: Box) => right - left;
const height = ({ top, bottom }: Box) => bottom - top;
const area = (box: Box) => width(box) * height(box);

/** The scale at which a drawing just fills a room. */
export const scaleToFit = (drawing: Box, room: Box): number =>
  Math.min(width(room) / width(drawing), height(room) / height(drawing));

/** The largest parts of a room that an obstacle leaves free: one on each of its sides. */
function around(room: Box, { left, top, right, bottom }: Box): Box[] {
  if (left >= room.right || right <= room.left || top >= room.bottom || bottom <= room.top) return [room];
  const parts = [
    { ...room, bottom: top },
    { ...room, top: bottom },
    { ...room, right: left },
    { ...room, left: right },
  ];
  return parts.filter((part) => width(part) > 0 && height(part) > 0);
}

/** The free rectangle that shows the drawing largest, up to `largestScale`; among equals, the roomiest. */
export function bestRoom(drawing: Box, view: Box, obstacles: Box[], largestScale: number): Box {
  const rooms = obstacles.reduce((free, obstacle) => free.flatMap((room) => around(room, obstacle)), [view]);
  const scale = (room: Box) => Math.min(largestScale, scaleToFit(drawing, room));
  return rooms.sort((a, b) => scale(b) - scale(a) || area(b) - area(a))[0] ?? view;
}
