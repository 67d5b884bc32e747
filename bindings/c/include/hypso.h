// hypso: endless terrain from a text file. MIT or Apache-2.0. cbindgen wrote this file.
//
// Places are metres east and south. Texts and paths are UTF-8. A pointer may be null only where
// that is said, and must otherwise lead to as much as its count says.
//
// Any number of threads may use one terrain at once. A call works on the thread that makes it.

#ifndef HYPSO_H
#define HYPSO_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// What came of a call. Unless it is OK, `hypso_last_error` says more.
typedef enum HypsoStatus {
  // It did what was asked.
  HYPSO_STATUS_OK = 0,
  // A pointer is null, a text is not UTF-8, or a number makes no sense.
  HYPSO_STATUS_INVALID_ARGUMENT = 1,
  // The config cannot be read or has mistakes, or a param does not suit it.
  HYPSO_STATUS_INVALID_CONFIG = 2,
  // A buffer is too short, and was left as it was.
  HYPSO_STATUS_SHORT_BUFFER = 3,
  // A fault in hypso itself.
  HYPSO_STATUS_INTERNAL_ERROR = 4,
} HypsoStatus;

// An endless landscape.
typedef struct HypsoTerrain HypsoTerrain;

// Samples in rows from the north-west. One lies at `origin + (first + index) * spacing`, so tiles
// that differ only in `first_column` and `first_row` agree to the bit where they meet.
typedef struct HypsoGrid {
  // Where column 0 of the endless grid lies.
  double origin_east;
  // Where its row 0 lies.
  double origin_south;
  // The metres between samples.
  double spacing;
  // Features smaller than this many metres are left out, which is quicker for distant ground.
  // At 0, heights are exact.
  double detail;
  // The first column that is wanted.
  int64_t first_column;
  // The first row that is wanted.
  int64_t first_row;
  // How many.
  uint32_t columns;
  // How many.
  uint32_t rows;
} HypsoGrid;

// One tree, rock or other thing.
typedef struct HypsoObject {
  // In metres.
  double east;
  // In metres.
  double south;
  // That of the ground under it.
  float height;
  // Degrees clockwise from north.
  float heading;
  // A factor on its model's size.
  float scale;
  // Its place among the terrain's scatters.
  uint32_t scatter;
} HypsoObject;

// A number that a config lets others set.
typedef struct HypsoParam {
  // Its name in the config's `params`.
  const char *name;
  // Its value.
  double value;
} HypsoParam;

// Changes to a config.
typedef struct HypsoOptions {
  // A seed in place of the config's, or null.
  const uint64_t *seed;
  // Values in place of those of its params. It may be null if there are none.
  const struct HypsoParam *params;
  // How many.
  size_t param_count;
} HypsoOptions;

// A kind of object.
typedef struct HypsoScatter {
  // What the config calls it.
  const char *name;
  // What it is like: "conifer", "broadleaf", "palm", "shrub" or "rock".
  const char *model;
  // The glTF file that the config gives it, or "".
  const char *file;
} HypsoScatter;

// What a terrain has. All that it points to lasts until the terrain is closed.
typedef struct HypsoInfo {
  // The seed in use.
  uint64_t seed;
  // The height of the sea, or NaN if there is none.
  double sea_level;
  // The names of the kinds of ground, in the order of their weights.
  const char *const *materials;
  // How many.
  size_t material_count;
  // The kinds of object.
  const struct HypsoScatter *scatters;
  // How many.
  size_t scatter_count;
  // Its params, with the values in use.
  const struct HypsoParam *params;
  // How many.
  size_t param_count;
  // What is allowed but probably not meant, as lines of text, or "".
  const char *warnings;
} HypsoInfo;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The grid of `hypso export` with this `--center`, `--size` and `--resolution`.
enum HypsoStatus hypso_grid_around(double east,
                                   double south,
                                   double size,
                                   uint32_t columns,
                                   uint32_t rows,
                                   struct HypsoGrid *out);

// The height of each sample, in metres. `capacity` counts the floats that `out` has room for.
enum HypsoStatus hypso_heights(const struct HypsoTerrain *terrain,
                               const struct HypsoGrid *grid,
                               float *out,
                               size_t capacity);

// Three floats for each sample: the east, up and south of its unit normal.
enum HypsoStatus hypso_normals(const struct HypsoTerrain *terrain,
                               const struct HypsoGrid *grid,
                               float *out,
                               size_t capacity);

// The metres of sea, lake or river over each sample. It is negative on dry land, so that a shore
// can be found between samples. A stream is at least one sample wide.
enum HypsoStatus hypso_water_depths(const struct HypsoTerrain *terrain,
                                    const struct HypsoGrid *grid,
                                    float *out,
                                    size_t capacity);

// For each sample, a float for each of the terrain's materials. They sum to 1.
enum HypsoStatus hypso_weights(const struct HypsoTerrain *terrain,
                               const struct HypsoGrid *grid,
                               float *out,
                               size_t capacity);

// Three floats for each sample: the ground's sRGB red, green and blue, from 0 to 1.
enum HypsoStatus hypso_colors(const struct HypsoTerrain *terrain,
                              const struct HypsoGrid *grid,
                              float *out,
                              size_t capacity);

// The heights at `count` scattered places. `places` has the east and then the south of each.
enum HypsoStatus hypso_heights_at(const struct HypsoTerrain *terrain,
                                  const double *places,
                                  size_t count,
                                  float *out,
                                  size_t capacity);

// The objects from a grid's first sample up to but not including its last, so tiles that share
// their edges share no object. `*count` is how many there are, also if `out` is too short: to ask
// only that, pass a null `out` and a `capacity` of 0.
enum HypsoStatus hypso_objects(const struct HypsoTerrain *terrain,
                               const struct HypsoGrid *grid,
                               struct HypsoObject *out,
                               size_t capacity,
                               size_t *count);

// The message of this thread's last failed call, or "". It lasts until the thread's next failure.
const char *hypso_last_error(void);

// Opens a config's file, or a preset by its name. `options` may be null. `*out` is null if it
// fails. It takes as long as the config's `Erode` layers, which use all cores.
enum HypsoStatus hypso_open(const char *path,
                            const struct HypsoOptions *options,
                            struct HypsoTerrain **out);

// As `hypso_open`, from a config's text. Messages call it `path`, and the files that it names are
// found from that name's folder. No file need be at `path` itself.
enum HypsoStatus hypso_parse(const char *config,
                             const char *path,
                             const struct HypsoOptions *options,
                             struct HypsoTerrain **out);

// Frees a terrain, which no thread may use after this begins. It may be null.
void hypso_close(struct HypsoTerrain *terrain);

// Tells what a terrain has.
enum HypsoStatus hypso_describe(const struct HypsoTerrain *terrain, struct HypsoInfo *out);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* HYPSO_H */
