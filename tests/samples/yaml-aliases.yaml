hull: &main {lpp: &length 40.64, draft: 2.54}
variation:
  <<: *main
  draft: 2
sections: {stations: [0, *length]}
offsets: {file: points-plain.csv}
