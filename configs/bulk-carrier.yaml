# The bulk carrier of Kim and Kang (1992), from the section areas and moments in their Table 3, which are Versluis's
# (1977). They give Cb 0.75 and an LCB 2.9 m forward of midships. The waterline follows from the moments.
hull: {name: Bulk carrier, lpp: 180, beam: 28, depth: 15, draft: 10.5}
form:
  transom: {overhang: 4}
  stations:                  # x in m, area in m2, moment about the baseline in m3
    - [0, 6.08, 59.0]
    - [4.5, 16.25, 148.8]
    - [9, 41.96, 313.1]
    - [13.5, 69.92, 484.6]
    - [18, 100.96, 665.3]
    - [27, 164.84, 1013.1]
    - [36, 221.68, 1289.3]
    - [45, 262.87, 1460.1]
    - [54, 284.36, 1528.1]
    - [63, 291.30, 1541.6]
    - [72, 292.59, 1543.0]
    - [81, 292.58, 1542.9]
    - [90, 292.59, 1542.9]
    - [99, 292.59, 1543.0]
    - [108, 292.58, 1542.9]
    - [117, 292.63, 1543.0]
    - [126, 291.95, 1542.3]
    - [135, 285.60, 1528.7]
    - [144, 261.94, 1433.4]
    - [153, 215.92, 1215.1]
    - [162, 150.47, 873.3]
    - [166.5, 112.40, 663.9]
    - [171, 72.24, 438.5]
    - [175.5, 31.69, 205.9]
    - [180, 0.00, 0.0]
