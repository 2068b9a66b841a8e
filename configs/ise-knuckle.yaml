# For `batten converge`: a half circle of radius 10 split by a straight run of 20, in 24 points, after the ISE paper.
# The two doubled points are pinned and make knuckles.
fit: {order: 3}
converge:
  points: ise-knuckle.csv
  sweep: [ise, normal, peak]
