let three = Upper.three
