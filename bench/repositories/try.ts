import { handWritten, repository } from './contenders.js';
const response=(size:number, price:number):any=>({desserts:{items:Array.from({ length: size }, (_, index) => ({id: `dessert-${String(index).padStart(6, '0')}`,name: `Dessert ${index}`,price,bakedAt: new Date(1.7e12 + index * 6e4),note: index % 3 === 0 ? null : `What there is to say of dessert number ${index}`})),total:size,asOf:new Date(0)}});
const c:any={raw:handWritten(),tenon:await repository()};
if(process.env.ONLY) delete c.raw;
const m=(a:any)=>a.toSorted((x:any,y:any)=>x-y)[a.length>>1];
const mean=(a:any)=>a.reduce((x:any,y:any)=>x+y)/a.length;
for(const w of (process.env.W??'new,changed,same,read').split(',')) { let line=w.padEnd(8);
for(const n of (process.env.N??'1000,10000').split(',').map(Number)){
const a=response(n,1),b=response(n,2),t:any={};
for(const k in c){await c[k].clear();await c[k].store(a)}
for(let r=-10;r<+(process.env.R??(n>2000?25:100));r++)for(const k in c){
 if(r==0)(globalThis as any).startAlloc?.();if(w=='new')await c[k].clear();
 const s=performance.now();await (w=='read'?c[k].read():c[k].store(w=='changed'&&r&1?b:a));if(r>=0)(t[k]??=[]).push(performance.now()-s)}
(globalThis as any).stopAlloc?.(n*t.tenon.length);const raw=t.raw??[1];
line+=`| ${m(raw).toFixed(1)} ${m(t.tenon).toFixed(1)} med ${(m(t.tenon)/m(raw)).toFixed(2)} mean ${(mean(t.tenon)/mean(raw)).toFixed(2)} `.padEnd(36)}
console.log(line)}
