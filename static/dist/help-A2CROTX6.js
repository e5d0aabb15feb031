import{b as r,c as e}from"./chunk-ARBQYTMH.js";var c=[{title:"Term by term",says:"Variables are nonnegative unless they are declared free. A # starts a comment.",text:`minimize x^2 - 3 x*y + z
subject to
  x + y = 1
  -1 <= z <= 1
free z
binary y
`},{title:"Parameters",says:"Each gets a slider, and Sweep plots the three values against it.",text:`param a = 1 in [0, 4] step 0.1
minimize x^2 + y^2 + a x*y
subject to
  x + y = 1
`},{title:"Sums and rows",says:"A sum takes the product after it, so several terms need brackets.",text:`param n = 5 in 3..9
maximize sum(i in 1..n-1) x[i] x[i+1]
subject to
  sum(x) = 1
  x[i] <= 0.4 for i in 1..n
`},{title:"Vectors and matrices",says:"A semicolon ends a row, and a prime transposes.",text:`Q = [2 -3; -3 1]
A = [1 1]
b = [1]
minimize x'Qx
subject to
  Ax = b
`},{title:"LaTeX",says:"Paste a formula or a whole environment from a paper.",text:`\\min \\sum_{i=1}^{3} i x_i^2 \\\\
\\text{s.t.} \\sum_{i=1}^{3} x_i = 1
`}],l;function d(t){let n=e("dialog",{class:"dialog syntax","aria-labelledby":"syntax-title"}),a=e("button",{type:"button",class:"button"},["Close"]);a.addEventListener("click",()=>n.close());let m=c.map(({title:s,says:p,text:i})=>{let o=e("button",{type:"button",class:"button","aria-label":`Try it: ${s}`},["Try it"]);return o.addEventListener("click",()=>{t.doc.set({filename:"",text:i,origin:"example"}),n.close()}),e("section",{},[e("div",{},[e("h3",{},[s]),e("p",{},[p]),o]),e("pre",{},[i])])});return document.body.appendChild(r(n,[e("div",{class:"syntax-head"},[e("h2",{id:"syntax-title"},["Write it as on paper"]),a]),...m,e("p",{},["Tab takes the word that the editor offers, and Ctrl+Space lists them all. Undo brings your own problem back."])]))}function x(t){l??=d(t),l.showModal()}export{x as showHelp};
