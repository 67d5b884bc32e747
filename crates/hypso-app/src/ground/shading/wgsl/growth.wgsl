#define_import_path hypso::growth
