/* The vortex's sharp ends would make the series converge very slowly. As in an Ewald sum, the series is taken
 * for ends blurred by a Gaussian, and the few sites near an end make up the difference. */
#include "models/rigid/area_mean.h"

#define BLUR 0.25
#define BLUR_REACH (4.2 * BLUR)

/* The series keeps every G up to SPHERE, and up to DISC those almost normal to the vortex, which the vortex's
 * length does not damp. Terms that cannot reach NEGLIGIBLE, in counts, are skipped. */
#define SPHERE 28.0
#define DISC 130.0
#define DISC_THICKNESS 0.5
#define NEGLIGIBLE 2e-5

typedef struct {
    axes a;
    double half_length, radius, half_side, half_step, level;
} series;

double disc_transform(double x)
{
    return x < 1e-8 ? 1 : 2 * j1(x) / x;
}

static double sinc(double x)
{
    return fabs(x) < 1e-8 ? 1 : sin(x) / x;
}

static double dot(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static double damping(double x)
{
    return fabs(x) > 1 ? fabs(x) : 1;
}

static double term(const series *s, const double g[3])
{
    double x = dot(g, s->a.lambda), y = dot(g, s->a.kappa), z = dot(g, s->a.along);
    double across = sqrt(x * x + y * y) * s->radius, blur = z * z * (BLUR * BLUR / 2);
    double damped = damping(x * s->half_side) * damping(y * s->half_side) * damping(z * s->half_length) *
                    (1 + blur + blur * blur / 2) * NEGLIGIBLE;
    /* |2 J_1(x) / x| <= 1.65 x^(-3/2) */
    if (1.65 * 1.65 * s->level * s->level < damped * damped * across * across * across)
        return 0;
    return s->level * disc_transform(across) * sinc(z * s->half_length) * exp(-blur) * sinc(x * s->half_side) /
           sinc(x * s->half_step) * sinc(y * s->half_side) / sinc(y * s->half_step);
}

/* Over one of each pair G and -G. */
static double half_series(const series *s, const lattice *crystal)
{
    const double *n = s->a.along;
    int steep = 0;
    for (int axis = 1; axis < 3; axis++)
        steep = fabs(n[axis]) > fabs(n[steep]) ? axis : steep;
    int first = (steep + 1) % 3, second = (steep + 2) % 3, index[3];
    double unit = M_PI / crystal->spacing, sum = 0, thickness = DISC_THICKNESS / unit / fabs(n[steep]);
    double sphere = pow(SPHERE / unit, 2), disc = pow(DISC / unit, 2), slope = -1 / n[steep];
    for (int h = 0; h * h <= disc; h++) {
        int widest = (int)sqrt(disc - h * h);
        for (int k = h ? -widest : 0; k <= widest; k++) {
            double normal = (h * n[first] + k * n[second]) * slope;
            double from = normal - thickness, to = normal + thickness, room = sphere - h * h - k * k;
            if (room >= 0) {
                double half_chord = sqrt(room);
                from = from < -half_chord ? from : -half_chord;
                to = to > half_chord ? to : half_chord;
            }
            int lowest = (int)from + (from > (int)from);
            index[first] = h;
            index[second] = k;
            for (index[steep] = h || k ? lowest : 1; index[steep] <= to; index[steep]++)
                if (lattice_reflects(crystal, index[0], index[1], index[2]))
                    sum += term(s, (const double[]){unit * index[0], unit * index[1], unit * index[2]});
        }
    }
    return sum;
}

/* One edge of the window, seen from the centre of a disc of radius 1. */
typedef struct {
    double at, strip; /* strip: the quarter disc's area between 0 and |at| */
} edge;

static edge edge_at(double x)
{
    if (fabs(x) >= 1)
        return (edge){copysign(1, x), M_PI / 4};
    return (edge){x, (fabs(x) * sqrt(1 - x * x) + asin(fabs(x))) / 2};
}

/* The signed area of the disc between its centre and a corner. */
static double corner_area(edge x, edge y)
{
    if (x.at * x.at + y.at * y.at <= 1)
        return x.at * y.at;
    return copysign(x.strip + y.strip - M_PI / 4, x.at * y.at);
}

typedef struct {
    const series *s;
    double scale, sum;
} end_face;

static bool add_end_sites(void *context, const projection *sites, size_t count)
{
    end_face *face = context;
    double r = face->s->radius, half = face->s->half_side;
    for (const projection *p = sites; p < sites + count; p++) {
        double x = (double)p->x / face->scale, y = (double)p->y / face->scale;
        double outside = (double)p->z / AXIAL_SCALE - face->s->half_length;
        /* A site on this face is out and its image on the other is in, which together need no correction. */
        if (fabs(outside) * AXIAL_SCALE <= (double)face_slack(2 * face->s->half_length))
            continue;
        edge left = edge_at((-half - x) / r), right = edge_at((half - x) / r);
        edge low = edge_at((-half - y) / r), high = edge_at((half - y) / r);
        double area = corner_area(right, high) - corner_area(left, high) - corner_area(right, low) +
                      corner_area(left, low);
        face->sum -= area * r * r * copysign(erfc(fabs(outside) / (BLUR * M_SQRT2)) / 2, outside);
    }
    return true;
}

double area_mean(lattice_kind kind, double theta, double phi, double length, double radius, double step,
                 int points)
{
    series s = {axes_of(theta, phi), length / 2, radius,
                points * step / 2,   step / 2,   SITE_DENSITY * M_PI * radius * radius * length};
    frame view = frame_of(kind, 0, theta, phi, 0x1p20);
    end_face face = {&s, view.transverse_scale, 0};
    i64 side = (i64)((s.half_side + radius) * view.transverse_scale);
    box near_end = {{-side, -side, (i64)((s.half_length - BLUR_REACH) * AXIAL_SCALE), 0},
                    {side, side, (i64)((s.half_length + BLUR_REACH) * AXIAL_SCALE), 0}};
    frame_walk(&view, near_end, add_end_sites, &face);
    return s.level + 2 * (half_series(&s, lattice_of(kind)) + face.sum / pow(2 * s.half_side, 2));
}
