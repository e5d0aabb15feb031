import{f as e,h as t}from"./chunk-5277U3JF.js";var s=t(async()=>(await e("/api/examples")).examples);export{s as a};
