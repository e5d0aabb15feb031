package format

var exportCodecs []codec
