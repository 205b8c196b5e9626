%start <int list> main
%%
main: all = item* EOF { all }
item: n = sum ";" { n } | error ";" { -1 }
