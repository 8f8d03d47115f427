// Finds the recorded frame for a move. Frames are known by their numbers, and the first is the one
// that the recording opens at. manifest.py lists them.

function makePlaces(manifest) {
  const turned = new Set(manifest.angles.map(([, , number]) => number));
  const places = manifest.places.map(([rest, ...values], number) => ({
    number,
    rest,
    values,
    stops: values.map((value, k) => nearestIndex(manifest.sliders[k].stops, value)),
  }));
  const unturned = places.filter((place) => !turned.has(place.number));

  // How far a place is from what was asked for. Earlier items count for more than all later ones:
  // the sliders that were moved, then the values on no slider, then the other sliders.
  function distances(place, from, moves) {
    let moved = 0;
    let others = 0;
    place.values.forEach((value, k) => {
      const wanted = moves.has(k) ? manifest.sliders[k].stops[moves.get(k)] : from.values[k];
      if (value === wanted) return;
      const gap = 1 + Math.abs(place.stops[k] - (moves.get(k) ?? from.stops[k]));
      if (moves.has(k)) moved += gap;
      else others += gap;
    });
    return [moved, Number(place.rest !== from.rest), others];
  }

  // The frame to go to when `moves` takes some sliders, by index, each to the index of a stop.
  function after(number, moves) {
    const scored = unturned.map((place) => ({ place, by: distances(place, places[number], moves) }));
    const nearer = (a, b) => (b.by.map((x, k) => x - a.by[k]).find(Boolean) < 0 ? b : a);
    return scored.reduce(nearer).place.number;
  }

  return {
    at: (number) => places[number],
    after,
    // The same frame, from the opening angle.
    unturned: (number) => (turned.has(number) ? 0 : number),
    // The degrees by which a frame has a panel spun from its opening angle, and the reverse.
    spinOf: (number, panel) =>
      manifest.angles.find(([p, , n]) => p === panel && n === number)?.[1] ?? 0,
    spunBy: (spin, panel) => manifest.angles.find(([p, s]) => p === panel && s === spin)?.[2] ?? 0,
  };
}
