import{a,b,c,d,e,f}from"./chunk-EZZAXY5K.js";import"./chunk-KW3QFAP5.js";import"./chunk-XQDYYBNU.js";export{c as alternates,a as placeOf,d as summarise,f as toCSV,e as valuesAt,b as whereOf};
