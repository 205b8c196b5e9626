# await PATTERN waits until the file "shown" has a line that matches.
await () {
  for _ in $(seq 3000); do
    grep -q "$1" shown && break
    sleep 0.01
  done
}

# ask_twice BEFORE AFTER asks for one sum, and for another once that is answered.
ask_twice () {
  echo "$1 1 + 1$2"
  await '= 2'
  echo "$1 1 + 2$2"
}
