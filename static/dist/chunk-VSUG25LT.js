import{g as e,h as t}from"./chunk-Q75HTYFS.js";var s=t(async()=>(await e("/api/examples")).examples);export{s as a};
