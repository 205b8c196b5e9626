let where = __FILE__
