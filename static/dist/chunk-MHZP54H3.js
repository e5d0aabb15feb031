import{g as e,h as t}from"./chunk-TKYKE2V5.js";var s=t(async()=>(await e("/api/examples")).examples);export{s as a};
