import{a as e,c as t,i as n,l as r,n as i,o as a,r as o,s,t as c}from"./three-CzNdi-Pp.js";import{a as l,i as u,n as d,o as f,r as p,s as m,t as h}from"./index-B_sIFcFU.js";function g(e,t,n,r){let a=32/r+1,s=new Float32Array(3*a*a),c=new Uint8Array(s.length),l=new Uint8Array(s.length),u=[];for(let i=0,a=0;i<=32;i+=r)for(let o=0;o<=32;o+=r,a++){let r=e[Number(o===32)+2*Number(i===32)],d=i%32*32+o%32,f=r?.heights[d]??NaN;if(u[a]=!Number.isNaN(f),!r||!u[a])continue;let p=t.colour(r,d)??0;s.set([o*n,i*n,f],3*a),c.set([p>>16,p>>8&255,p&255],3*a);for(let{texture:e}of t.kinds)e?.covers(r,d)&&(l[3*a+h.indexOf(e.name)]=255)}let d=[];for(let e=0;e<a-1;e++)for(let t=e*a;t<(e+1)*a-1;t++){let e=[t,t+1,t+a+1,t+a].filter(e=>u[e]);e.length>=3&&d.push(...e.slice(0,3)),e.length===4&&d.push(t,t+a+1,t+a)}let f=new o().setIndex(d).setAttribute(`position`,new i(s,3)).setAttribute(`colour`,new i(c,3,!0)).setAttribute(`textures`,new i(l,3,!0));return f.computeVertexNormals(),f}var _=2,v=30;function y(e,t,n,r,i){let[a,o]=m(t,[n/2,r/2]);e.position.set(a,o,t.level);let[s,c,u,d]=l(t),[f,p]=[2*t.scale/n,2*t.scale/r],[h,g]=[Math.sin(t.tilt),Math.cos(t.tilt)],_=g/(r/t.scale+2*i);e.projectionMatrix.set(f*s,f*u,0,0,-p*c,-p*d,p*h,0,_*h*Math.sin(t.turn),_*h*Math.cos(t.turn),-_*g,0,0,0,0,1)}function b(i){let o=new c({canvas:i,alpha:!0}),[l,m,b]=[new t,new n,function(){let t=h.map(t=>Object.assign(new e(d(t)),{wrapS:s,wrapT:s}));return new r({side:2,uniforms:{repeats:{value:t},side:{value:t[0]?.image.width}},vertexShader:`
      attribute vec3 colour, textures;
      varying vec3 lit, cover;
      void main() {
        // From the north-west, as on the flat map. Level ground keeps the legend's colour.
        lit = colour * clamp(0.42 + 0.58 * dot(normal, vec3(-0.75, 0.75, 1.0)), 0.5, 1.1);
        cover = textures;
        gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
      }`,fragmentShader:`
      uniform sampler2D repeats[3];
      uniform float side;
      varying vec3 lit, cover;
      vec3 over(vec3 ground, sampler2D tiled, float covered) {
        vec4 ink = texture2D(tiled, gl_FragCoord.xy / side);
        return mix(ground, ink.rgb, ink.a * step(0.5, covered));
      }
      void main() {
        gl_FragColor = vec4(over(over(over(lit, repeats[0], cover.x), repeats[1], cover.y), repeats[2], cover.z), 1.0);
      }`})}()],x=new Map;function S(e){x.get(e)?.mesh.removeFromParent().geometry.dispose(),x.delete(e)}function C(e,t){let{cell:n}=e.lattice,[r]=t.tiles,i=new a(g(t.tiles,t.layer,n,t.stride),b);i.position.set(...e.corner(r,.5,.5),0),i.frustumCulled=!1,S(u(r.x,r.y)),x.set(u(r.x,r.y),{...t,mesh:i}),l.add(i)}return{draw(e,t,n){let{clientWidth:r,clientHeight:a}=i,{lowest:s,highest:c,lattice:d}=e,h=t=>{let i=p([e.corner(t),e.corner(t,32,32)],d.cell),[o,l]=[f(n,i,c),f(n,i,s)];return l.left+l.width>0&&l.left<r&&l.top+l.height>0&&o.top<a};for(let[t,{mesh:n,tiles:r}]of x)n.visible=h(r[0]),e.tile(r[0].x,r[0].y)||S(t);let g=Math.ceil(Math.log2(_/(d.cell*n.scale))),b=Math.min(2**Math.max(g,0),32),w=performance.now()+v,T=!0;for(let n of e.all()){let{x:r,y:i}=n,a=[n,e.tile(r+1,i),e.tile(r,i+1),e.tile(r+1,i+1)],o=x.get(u(r,i));if(!(o?.layer===t&&o.stride===b&&a.every((e,t)=>e===o.tiles[t])||!h(n))){if(!(T=performance.now()<w))break;C(e,{tiles:a,layer:t,stride:b})}}return y(m,n,r,a,Math.max(c-n.level,n.level-s,0)),o.setViewport(0,0,i.width,i.height),o.render(l,m),T},dispose(){o.dispose(),o.forceContextLoss()}}}export{b as meshPainter};