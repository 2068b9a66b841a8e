# Wigley's parabolic hull with wall sides above the waterline. Its volume is 4 L B T / 9 = 600 m3.
hull: {name: Wigley, lpp: 60, draft: 3.75}
offsets: {file: wigley.csv}
