let bell = "ring"
