external duplicate : (< .. > as 'a) -> 'a = "%object_copy"
external id : < .. > -> int = "%field1"

let copy o = duplicate o
