# A 140 m cargo ship with a bulb and a transom, from a list of offsets.
hull: {name: Example ship, lpp: 140, draft: 8}
offsets: {file: ship.csv}
hydrostatics: {drafts: [2, 4, 6, 7, 8, 9, 10]}
stability:
  kg: 8.2
  openings: [{name: engine room vent, x: 25, y: 8, z: 15}]
