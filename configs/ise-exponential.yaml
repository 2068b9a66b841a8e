# For `batten converge`: the test curve of Shin, Shin and Park (1994), x = exp(0.4 t), y = 0.4 t for t = 0 to 10.
fit: {order: 3}
converge:
  points: ise-exponential.csv
  sweep: [ise, normal, peak]
