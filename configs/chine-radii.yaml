# `batten series`: what a rounder chine costs in volume and saves in wetted area.
hull: {name: Chined boat, lpp: 12, draft: 0.65}
offsets: {file: chined-boat.csv}
blends:
  - {edge: chine-1, radius: 0.1}
series:
  sampling: grid
  count: 8
  vary: {blends.0.radius: [0.05, 0.4]}
