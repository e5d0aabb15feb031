import{a,b,c,d,e}from"./chunk-HKERCXP4.js";import"./chunk-KW3QFAP5.js";import"./chunk-XQDYYBNU.js";export{a as placeOf,c as summarise,e as toCSV,d as valuesAt,b as whereOf};
