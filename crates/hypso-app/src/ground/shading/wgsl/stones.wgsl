#define_import_path hypso::stones
