// Runs in a folder with world.ron and its export: see bindings/run.
#include <hypso.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(holds) check(holds, #holds, __LINE__)
#define REFUSES(call, status, words) CHECK((call) == (status) && strstr(hypso_last_error(), words))

enum { COLUMNS = 33, ROWS = 17, SAMPLES = COLUMNS * ROWS };

static void check(bool holds, const char *what, int line) {
    if (!holds) {
        fprintf(stderr, "test.c:%d: %s\n%s\n", line, what, hypso_last_error());
        exit(1);
    }
}

static void test_description(const HypsoTerrain *terrain) {
    HypsoInfo info;
    CHECK(hypso_describe(terrain, &info) == HYPSO_STATUS_OK);

    CHECK(info.seed == 9 && info.sea_level == 0 && strcmp(info.warnings, "") == 0);
    CHECK(info.material_count == 3 && strcmp(info.materials[2], "névé") == 0);
    CHECK(info.scatter_count == 2 && strcmp(info.scatters[0].name, "fir") == 0);
    CHECK(strcmp(info.scatters[0].model, "conifer") == 0 && strcmp(info.scatters[0].file, "") == 0);
    CHECK(info.param_count == 1 && strcmp(info.params[0].name, "peak") == 0);
    CHECK(info.params[0].value == 300);
}

// The buffers are on the heap and no longer than they must be, so that valgrind sees any overrun.
static void test_grids(const HypsoTerrain *terrain, const HypsoGrid *grid) {
    float exact[SAMPLES];
    FILE *file = fopen("exact.r32", "rb");
    CHECK(file && fread(exact, sizeof exact, 1, file) == 1 && fclose(file) == 0);

    float *one = malloc(sizeof exact);
    CHECK(hypso_heights(terrain, grid, one, SAMPLES) == HYPSO_STATUS_OK);
    CHECK(memcmp(one, exact, sizeof exact) == 0);

    CHECK(hypso_water_depths(terrain, grid, one, SAMPLES) == HYPSO_STATUS_OK);
    int wet = 0;
    for (int i = 0; i < SAMPLES; i++) {
        CHECK(exact[i] < 0 ? one[i] == -exact[i] : one[i] <= 0);
        wet += one[i] > 0;
    }
    CHECK(0 < wet && wet < SAMPLES);

    float *three = malloc(3 * sizeof exact);
    CHECK(hypso_normals(terrain, grid, three, 3 * SAMPLES) == HYPSO_STATUS_OK);
    const int at = 5 * COLUMNS + 7;
    const float *normal = &three[3 * at];
    const double rise_east = (exact[at + 1] - exact[at - 1]) / (2 * grid->spacing);
    const double rise_south = (exact[at + COLUMNS] - exact[at - COLUMNS]) / (2 * grid->spacing);
    CHECK(fabs(normal[0] / normal[1] + rise_east) < 1e-5);
    CHECK(fabs(normal[2] / normal[1] + rise_south) < 1e-5);

    // Above 60 m the last material covers all, and it is white.
    CHECK(hypso_weights(terrain, grid, three, 3 * SAMPLES) == HYPSO_STATUS_OK);
    int highest = 0;
    for (int i = 0; i < SAMPLES; i++) {
        CHECK(fabsf(three[3 * i] + three[3 * i + 1] + three[3 * i + 2] - 1) < 1e-6);
        highest = exact[i] > exact[highest] ? i : highest;
    }
    CHECK(exact[highest] > 60 && three[3 * highest + 2] == 1);
    CHECK(hypso_colors(terrain, grid, three, 3 * SAMPLES) == HYPSO_STATUS_OK);
    CHECK(three[3 * highest] == 1 && three[3 * highest + 1] == 1 && three[3 * highest + 2] == 1);

    const double corner[] = {grid->origin_east, grid->origin_south};
    CHECK(hypso_heights_at(terrain, corner, 1, one, 1) == HYPSO_STATUS_OK && one[0] == exact[0]);
    free(one);
    free(three);
}

static void test_objects(const HypsoTerrain *terrain, const HypsoGrid *grid) {
    size_t count;
    CHECK(hypso_objects(terrain, grid, NULL, 0, &count) == HYPSO_STATUS_SHORT_BUFFER);
    HypsoObject *objects = malloc(count * sizeof *objects);
    CHECK(hypso_objects(terrain, grid, objects, count, &count) == HYPSO_STATUS_OK);

    FILE *file = fopen("exact_objects.csv", "r");
    CHECK(file && fscanf(file, "%*s") == 0);
    char name[8];
    HypsoObject row;
    size_t matches = 0, rows = 0;
    for (; fscanf(file, " %7[^,],%lf,%f,%lf,%f,%f", name, &row.east, &row.height, &row.south,
                  &row.heading, &row.scale) == 6; rows++) {
        for (const HypsoObject *own = objects; own < objects + count; own++) {
            matches += fabs(own->east - row.east) < 1e-3 && fabs(own->south - row.south) < 1e-3 &&
                       fabsf(own->height - row.height) < 1e-3 && own->heading == row.heading &&
                       own->scale == row.scale && own->scatter == (strcmp(name, "fir") != 0);
        }
    }
    CHECK(rows == count && matches == count && fclose(file) == 0);
    free(objects);
}

static void test_refusals(HypsoTerrain *terrain, const HypsoGrid *grid) {
    const HypsoStatus invalid = HYPSO_STATUS_INVALID_ARGUMENT;
    float out[SAMPLES] = {7};

    REFUSES(hypso_heights(NULL, grid, out, SAMPLES), invalid, "`terrain` is null");
    REFUSES(hypso_heights(terrain, NULL, out, SAMPLES), invalid, "`grid` is null");
    REFUSES(hypso_heights(terrain, grid, NULL, SAMPLES), invalid, "`out` is null");
    REFUSES(hypso_heights(terrain, grid, out, SAMPLES - 1), HYPSO_STATUS_SHORT_BUFFER, "561");
    REFUSES(hypso_normals(terrain, grid, out, SAMPLES), HYPSO_STATUS_SHORT_BUFFER, "1683");
    REFUSES(hypso_objects(terrain, grid, NULL, 0, NULL), invalid, "`count` is null");
    REFUSES(hypso_describe(terrain, NULL), invalid, "`out` is null");
    REFUSES(hypso_heights_at(terrain, NULL, 1, out, 1), invalid, "`places` is null");
    REFUSES(hypso_heights_at(terrain, (double[]){0, NAN}, 1, out, 1), invalid, "NaN");

    const HypsoGrid wrong[] = {
        {.spacing = 1, .columns = 0, .rows = 1},
        {.spacing = 1, .columns = UINT32_MAX, .rows = UINT32_MAX},
        {.spacing = 0, .columns = 1, .rows = 1},
        {.spacing = NAN, .columns = 1, .rows = 1},
        {.spacing = 1, .columns = 1, .rows = 1, .origin_east = INFINITY},
        {.spacing = 1, .columns = 1, .rows = 1, .first_row = INT64_MIN},
        {.spacing = 1, .columns = 1, .rows = 1, .detail = -1},
    };
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++) {
        REFUSES(hypso_heights(terrain, &wrong[i], out, SAMPLES), invalid, "must");
    }
    size_t count;
    const HypsoGrid vast = {.spacing = 1e9, .columns = 2, .rows = 2};
    REFUSES(hypso_objects(terrain, &vast, NULL, 0, &count), invalid, "a part at a time");
    CHECK(out[0] == 7);

    const HypsoStatus mistaken = HYPSO_STATUS_INVALID_CONFIG;
    const HypsoOptions unknown = {.params = &(HypsoParam){"peek", 1}, .param_count = 1};
    REFUSES(hypso_open(NULL, NULL, &terrain), invalid, "`path` is null");
    CHECK(terrain == NULL);
    REFUSES(hypso_open("\xff", NULL, &terrain), invalid, "not UTF-8");
    REFUSES(hypso_open("world.ron", NULL, NULL), invalid, "`out` is null");
    REFUSES(hypso_open("none.ron", NULL, &terrain), mistaken, "none.ron");
    REFUSES(hypso_open("world.ron", &unknown, &terrain), mistaken, "peak");
    REFUSES(hypso_parse("(\nlayers: [Ad()])", "a.ron", NULL, &terrain), mistaken, "a.ron:2:10");
    hypso_close(NULL);
}

int main(void) {
    const HypsoOptions options = {&(uint64_t){9}, &(HypsoParam){"peak", 300}, 1};
    HypsoTerrain *terrain;
    HypsoGrid grid;
    CHECK(hypso_open("world.ron", &options, &terrain) == HYPSO_STATUS_OK);
    CHECK(hypso_grid_around(1e6 + 0.1, -200, 1000, COLUMNS, ROWS, &grid) == HYPSO_STATUS_OK);

    test_description(terrain);
    test_grids(terrain, &grid);
    test_objects(terrain, &grid);
    test_refusals(terrain, &grid);
    hypso_close(terrain);
    puts("C: 4 passed, 0 failed");
}
