open Omlvm_unix

type terminal_io = {
  mutable c_ignbrk : bool;
  mutable c_brkint : bool;
  mutable c_ignpar : bool;
  mutable c_parmrk : bool;
  mutable c_inpck : bool;
  mutable c_istrip : bool;
  mutable c_inlcr : bool;
  mutable c_igncr : bool;
  mutable c_icrnl : bool;
  mutable c_ixon : bool;
  mutable c_ixoff : bool;
  mutable c_opost : bool;
  mutable c_obaud : int;
  mutable c_ibaud : int;
  mutable c_csize : int;
  mutable c_cstopb : int;
  mutable c_cread : bool;
  mutable c_parenb : bool;
  mutable c_parodd : bool;
  mutable c_hupcl : bool;
  mutable c_clocal : bool;
  mutable c_isig : bool;
  mutable c_icanon : bool;
  mutable c_noflsh : bool;
  mutable c_echo : bool;
  mutable c_echoe : bool;
  mutable c_echok : bool;
  mutable c_echonl : bool;
  mutable c_vintr : char;
  mutable c_vquit : char;
  mutable c_verase : char;
  mutable c_vkill : char;
  mutable c_veof : char;
  mutable c_veol : char;
  mutable c_vmin : int;
  mutable c_vtime : int;
  mutable c_vstart : char;
  mutable c_vstop : char;
}

let tcgetattr fd =
  let { numbers = fields; _ } = ask "tcgetattr" [| fd |] in
  let number i = fields.(i) and flag i = fields.(i) <> 0 and char i = Char.chr fields.(i) in
  {
    c_ignbrk = flag 0; c_brkint = flag 1; c_ignpar = flag 2; c_parmrk = flag 3; c_inpck = flag 4;
    c_istrip = flag 5; c_inlcr = flag 6; c_igncr = flag 7; c_icrnl = flag 8; c_ixon = flag 9;
    c_ixoff = flag 10; c_opost = flag 11; c_obaud = number 12; c_ibaud = number 13;
    c_csize = number 14; c_cstopb = number 15; c_cread = flag 16; c_parenb = flag 17;
    c_parodd = flag 18; c_hupcl = flag 19; c_clocal = flag 20; c_isig = flag 21;
    c_icanon = flag 22; c_noflsh = flag 23; c_echo = flag 24; c_echoe = flag 25;
    c_echok = flag 26; c_echonl = flag 27; c_vintr = char 28; c_vquit = char 29;
    c_verase = char 30; c_vkill = char 31; c_veof = char 32; c_veol = char 33; c_vmin = number 34;
    c_vtime = number 35; c_vstart = char 36; c_vstop = char 37;
  }

type setattr_when = TCSANOW | TCSADRAIN | TCSAFLUSH

let tcsetattr fd (moment : setattr_when) t =
  ask_unit "tcsetattr" [|
    fd; position moment;
    bit t.c_ignbrk; bit t.c_brkint; bit t.c_ignpar; bit t.c_parmrk; bit t.c_inpck; bit t.c_istrip;
    bit t.c_inlcr; bit t.c_igncr; bit t.c_icrnl; bit t.c_ixon; bit t.c_ixoff; bit t.c_opost;
    t.c_obaud; t.c_ibaud; t.c_csize; t.c_cstopb; bit t.c_cread; bit t.c_parenb; bit t.c_parodd;
    bit t.c_hupcl; bit t.c_clocal; bit t.c_isig; bit t.c_icanon; bit t.c_noflsh; bit t.c_echo;
    bit t.c_echoe; bit t.c_echok; bit t.c_echonl; Char.code t.c_vintr; Char.code t.c_vquit;
    Char.code t.c_verase; Char.code t.c_vkill; Char.code t.c_veof; Char.code t.c_veol; t.c_vmin;
    t.c_vtime; Char.code t.c_vstart; Char.code t.c_vstop;
  |]

let tcsendbreak fd duration = ask_unit "tcsendbreak" [| fd; duration |]
let tcdrain fd = ask_unit "tcdrain" [| fd |]

type flush_queue = TCIFLUSH | TCOFLUSH | TCIOFLUSH

let tcflush fd (queue : flush_queue) = ask_unit "tcflush" [| fd; position queue |]

type flow_action = TCOOFF | TCOON | TCIOFF | TCION

let tcflow fd (action : flow_action) = ask_unit "tcflow" [| fd; position action |]
