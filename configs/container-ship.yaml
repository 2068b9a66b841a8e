# A container ship with a bulb and a transom, with the main dimensions and Cb of Kim and Kang's second example (1992).
hull: {name: Container ship, lpp: 225, beam: 32, depth: 19, draft: 10.8}
form:
  cb: 0.65
  lcb_percent: -1.5
  cm: 0.98
  bulb: {area_percent: 8, length_percent: 3}
  transom: {breadth: 0.42, immersion: 0.12, overhang: 4}
  stem: {overhang: 8}
