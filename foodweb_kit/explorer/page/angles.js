// The angle of a panel in space is a setting with stops, like a slider's: [tilt, spin] in degrees.

const DEGREES_PER_WIDTH = 240; // for a drag across the whole panel. A choice by feel.
// The degrees between stops. They are choices: finer ones look smoother, but fewer are then ready
// in time. Most turning is spin.
const TILT_STOP = 10;
const SPIN_STOP = 5;
// Other tilts are drawn ahead this many stops up and down, and about this many to each side.
const TILTS_AHEAD = 2;
const SPINS_AHEAD = 4;

function stopOfAngle([tilt, spin]) {
  const round = SPIN_STOP * Math.round(spin / SPIN_STOP);
  return [TILT_STOP * Math.round(tilt / TILT_STOP), ((round % 360) + 360) % 360];
}

// An exact angle after a drag. `tilts` are the least and the most that the panel can take.
function draggedAngle([tilt, spin], { across, down }, tilts) {
  const tilted = Math.min(Math.max(tilt + DEGREES_PER_WIDTH * down, tilts[0]), tilts[1]);
  return [tilted, spin - DEGREES_PER_WIDTH * across];
}

// The places with one panel at other angles, nearest first: a whole spin, and a few tilts.
function placesAround(place, panel, tilts) {
  const [tilt, spin] = place.turns[panel];
  const steps = [];
  for (let up = -TILTS_AHEAD; up <= TILTS_AHEAD; up++) {
    const reach = up === 0 ? 180 / SPIN_STOP : SPINS_AHEAD;
    const tilted = tilt + up * TILT_STOP;
    if (tilted < tilts[0] || tilted > tilts[1]) continue;
    for (let round = 1 - reach; round <= reach; round++) {
      const distance = Math.abs(round) + SPINS_AHEAD * Math.abs(up);
      steps.push({ distance, angle: stopOfAngle([tilted, spin + round * SPIN_STOP]) });
    }
  }
  steps.sort((a, b) => a.distance - b.distance);
  return steps.map(({ angle }) => ({ ...place, turns: place.turns.with(panel, angle) }));
}
