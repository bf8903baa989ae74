package restore

// Tiger3 writes as Tiger2 does. Its name tells the reader that traces were read as empty tokens.
const Tiger3 = "tiger/3"
