# A 12 m hard-chine motor boat. Each station repeats its chine point, which marks the knuckle.
hull: {name: Chined boat, lpp: 12, draft: 0.65}
offsets: {file: chined-boat.csv}
sections: {stations: 13}
