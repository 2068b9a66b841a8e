/* Finds, by bisection, the beam that gives a ship a transverse metacentre 9 m above its keel. */
#include <batten.h>

#include <stdio.h>

static batten_status metacentre(batten_hull *hull, double beam, double *kmt)
{
    batten_status status = batten_set_number(hull, "hull.beam", beam);
    if (status == BATTEN_OK)
        status = batten_run(hull, NULL);
    return status == BATTEN_OK ? batten_get(hull, "hydrostatics.kmt", kmt) : status;
}

int main(void)
{
    batten_hull *hull;
    batten_status status =
        batten_open_text("hull: {lpp: 120, depth: 11, draft: 7.5}\nform: {cb: 0.7, lcb_percent: 0.5}", &hull);
    double narrow = 16, wide = 26, kmt = 0;
    while (status == BATTEN_OK && wide - narrow > 1e-4) {
        double beam = (narrow + wide) / 2;
        status = metacentre(hull, beam, &kmt);
        *(kmt < 9 ? &narrow : &wide) = beam;
    }
    if (status == BATTEN_OK)
        printf("beam %.2f m gives KMt %.3f m\n", wide, kmt);
    else
        fprintf(stderr, "%s\n", batten_message(hull));
    batten_close(hull);
    return (int)status;
}
