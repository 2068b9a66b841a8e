# For `batten converge`: an 8 x 8 bow with a raked stem and flare. The ISE paper does not give its own points.
fit: {order: 4}
converge:
  points: ise-bow.csv
  sweep: [ise, normal, peak]
