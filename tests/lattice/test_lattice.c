#include "common/cubes.h"
#include "support/backend_suite.h"

#ifdef MESOPIN_CUDA
#include <curand.h>
#endif

typedef ARRAY(projection) projections;

static bool keep(void *context, const projection *sites, size_t count)
{
    for (size_t i = 0; i < count; i++)
        REQUIRE(array_push((projections *)context, sites[i]));
    return true;
}

static double dot(const double a[3], double x, double y, double z)
{
    return a[0] * x + a[1] * y + a[2] * z;
}

/* By the definition, in floating point. */
static size_t crystal_sites_within(lattice_kind kind, const axes *a, const double half[3])
{
    double spacing = kind == LATTICE_BCC ? 1 : cbrt(2);
    size_t count = 0;
    for (int i = -30; i <= 30; i++)
        for (int j = -30; j <= 30; j++)
            for (int k = -30; k <= 30; k++)
                count += (kind == LATTICE_BCC ? (i - j) % 2 == 0 && (i - k) % 2 == 0 : (i + j + k) % 2 == 0) &&
                         fabs(dot(a->lambda, i, j, k)) * spacing < half[0] &&
                         fabs(dot(a->kappa, i, j, k)) * spacing < half[1] &&
                         fabs(dot(a->along, i, j, k)) * spacing < half[2];
    return count;
}

static projections sites_within(const frame *view, const double half[3])
{
    projection high = {(i64)(half[0] * view->transverse_scale), (i64)(half[1] * view->transverse_scale),
                       (i64)(half[2] * AXIAL_SCALE), 0};
    projections found = {0};
    frame_walk(view, (box){advance((projection){0}, high, -1), high}, keep, &found);
    return found;
}

TEST(lattice, the_walk_finds_the_sites_of_the_definition)
{
    u64 state = 4;
    for (unsigned seed = 0; seed < 60; seed++) {
        query q = random_case(seed).queries[0];
        lattice_kind kind = seed % 2 ? LATTICE_FCC : LATTICE_BCC;
        const double half[] = {9 * next_random(&state), 5 * next_random(&state), 25 * next_random(&state)};
        frame view = frame_of(kind, 0, q.theta, q.phi, 0x1p24);
        axes a = axes_of(q.theta, q.phi);
        projections found = sites_within(&view, half);
        CHECK_EQUAL(found.count, crystal_sites_within(kind, &a, half));
        free(found.items);
    }
}

TEST(lattice, every_lattice_has_the_same_density)
{
    backend *cpu = opened_backend((backend_choice){BACKEND_CPU});
    for (lattice_kind kind = LATTICE_BCC; kind <= LATTICE_RANDOM; kind++)
        CHECK_RELATIVE(record_of(cpu, (scene){16, 0.1, 0.5, kind}, (query){5000, 0.7, 37, 71, 1}).mean,
                       M_PI * 0.49 * 5000 / 4, 0.006);
    backend_close(cpu);
}

TEST(lattice, random_counts_have_the_mean_and_variance_of_poisson)
{
    /* Discs 1.1 apart do not overlap, so the counts are independent. */
    enum { SIDE = 31, SEEDS = 8 };
    double expected = M_PI * 0.25 * 200 / 4, sum = 0, squares = 0, samples = SIDE * SIDE * SEEDS;
    for (u64 seed = 0; seed < SEEDS; seed++) {
        i32 counts[SIDE * SIDE];
        CHECK_OK(cpu_map(ISA_AUTO, &(scene){33, 1.1, 0, LATTICE_RANDOM},
                         &(query){200, 0.5, 25.0 * (double)seed, 40, seed}, counts));
        for (int i = 0; i < SIDE * SIDE; i++) {
            sum += counts[i];
            squares += pow(counts[i] - expected, 2);
        }
    }
    CHECK_NEAR(sum / samples, expected, 4 * sqrt(expected / samples));
    CHECK_RELATIVE(squares / samples, expected, 4 * sqrt(2 / samples));
}

/* The number of random points within 6 of the origin, and the sum of their squared distances. */
static double ball_moment(u64 seed, double theta, double phi, size_t *count)
{
    frame view = frame_of(LATTICE_RANDOM, seed, theta, phi, 0x1p24);
    projections found = sites_within(&view, (const double[]){6, 6, 6});
    double moment = 0;
    for (size_t i = *count = 0; i < found.count; i++) {
        projection p = found.items[i];
        double square =
            pow(hypot((double)p.x, (double)p.y) / view.transverse_scale, 2) + pow((double)p.z / AXIAL_SCALE, 2);
        *count += square < 36;
        moment += square < 36 ? square : 0;
    }
    free(found.items);
    return moment;
}

TEST(lattice, two_orientations_see_the_same_random_points)
{
    size_t first = 0, second = 0;
    double moment = ball_moment(5, 0, 0, &first);
    CHECK_NEAR(ball_moment(5, 117.3, 203.9, &second), moment, 1e-6);
    CU_ASSERT(first == second && first > 150);
    CU_ASSERT(fabs(ball_moment(6, 0, 0, &second) - moment) > 1);
}

TEST(lattice, the_generator_is_philox_as_curand_has_it)
{
    /* The known answers that Random123 publishes for a zero key and counter, and for the digits of pi. */
    CHECK_EQUAL(philox_block(0, 0, 0).word[0], 0x6627E8D5U);
    CHECK_EQUAL(philox_block(0x299F31D0A4093822U, 0x0370734413198A2EU, 0x85A308D3243F6A88U).word[3],
                0x24126EA1U);
#ifdef MESOPIN_CUDA
    /* cuRAND's host generator takes four words from each of 65536 subsequences in turn. */
    enum { SUBSEQUENCES = 65536, BLOCKS = 3, WORDS = 4 * SUBSEQUENCES * BLOCKS };
    const u64 seed = 0x0012345689ABCDEF;
    unsigned *words = malloc(WORDS * sizeof *words);
    curandGenerator_t generator = NULL;
    REQUIRE(words && !curandCreateGeneratorHost(&generator, CURAND_RNG_PSEUDO_PHILOX4_32_10) &&
            !curandSetPseudoRandomGeneratorSeed(generator, seed) && !curandGenerate(generator, words, WORDS));
    size_t wrong = 0;
    for (u64 i = 0; i < WORDS; i++)
        wrong += words[i] != philox_block(seed, i / 4 % SUBSEQUENCES, i / 4 / SUBSEQUENCES).word[i % 4];
    CHECK_EQUAL(wrong, 0);
    curandDestroyGenerator(generator);
    free(words);
#else
    printf("(cuRAND skipped) ");
#endif
}
