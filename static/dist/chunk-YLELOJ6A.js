import{f as e,h as t}from"./chunk-PNSYUYK5.js";var s=t(async()=>(await e("/api/examples")).examples);export{s as a};
