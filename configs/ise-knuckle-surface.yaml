# For `batten converge`: a 5 x 7 surface after the ISE paper. Its tripled middle row is pinned and makes a knuckle line.
fit: {order: 4}
converge:
  points: ise-knuckle-surface.csv
  sweep: [ise, normal, peak]
