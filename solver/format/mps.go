package format

var mpsCodecs []codec
