# The chined boat with a skeg, rounded chines and gunwales, and a rounded transom that meets both in spherical corners.
hull: {name: Blended boat, lpp: 12, draft: 0.65}
offsets: {file: chined-boat.csv}
appendages:
  - {name: skeg, shape: foil, root: [3.2, 0, 0.05], tip: [2.6, 0, -0.55], chord: 1.8, tip_chord: 1.2, thickness: 0.1}
blends:
  - {edge: chine-1, radius: 0.1}
  - {edge: deck, radius: 0.1}
  - {edge: transom, radius: 0.1}
  - {edge: skeg, radius: 0.06}
