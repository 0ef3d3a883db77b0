import type { ReactNode } from 'react';
import type { Article } from '../../generated/index.js';

/** Each takes a hue, so that no two articles look quite alike. */
const SCENES: Record<Article['topic'], (hue: number) => ReactNode> = {
  planets: (hue) => (
    <g transform="translate(160 100) rotate(-18)">
      <ellipse rx="92" ry="20" fill="none" stroke={`hsl(${hue} 45% 68%)`} strokeWidth="9" />
      <circle r="50" fill={`hsl(${hue} 62% 72%)`} />
      <path d="M-46-20q46 12 92 0M-50-4q50 14 100 0" fill="none" stroke="#0002" strokeWidth="7" />
      <path d="M28-41a50 50 0 0 1-50 86a72 72 0 0 0 50-86" fill="#0003" />
      <path
        d="M-92 0a92 20 0 0 0 184 0"
        fill="none"
        stroke={`hsl(${hue} 60% 86%)`}
        strokeWidth="9"
      />
      <circle cx="84" cy="-42" r="6" fill="#dfe5ff" />
    </g>
  ),
  launch: (hue) => (
    <>
      <circle cx="160" cy="560" r="400" fill="#6db8ff33" />
      <circle cx="160" cy="560" r="390" fill="#2f74d0" />
      <g transform="translate(168 82) rotate(28)">
        <path d="M-9 36q9 130 18 0z" fill="#ff9a3c" />
        <path d="M-5 36q5 70 10 0z" fill="#ffe9a8" />
        <path d="M-14 10l-13 22v12l14-9h26l14 9v-12l-13-22z" fill={`hsl(${hue} 75% 62%)`} />
        <path d="M0-58q22 26 14 94h-28q-8-68 14-94" fill="#f4f6ff" />
        <path d="M0-58q22 26 14 94h-8q6-60-6-94" fill="#c9cfea" />
        <circle cy="-14" r="7" fill="#27346e" />
      </g>
    </>
  ),
  mars: (hue) => (
    <>
      <circle cx="224" cy="58" r="15" fill={`hsl(${hue} 50% 88%)`} />
      <path d="M0 128l52-34 38 22 34-12 62 34 58-30 76 26v66H0z" fill="#8f3b2c" />
      <path d="M0 156q80-26 170-4t150-8v56H0z" fill="#d0693f" />
      <path d="M0 186q110-26 320 2v12H0z" fill="#e88c58" />
      <path d="M132 132h52v16h-52zM171 106h3v26h-3zM166 100h16v9h-16z" fill="#f4f0ea" />
      {[136, 158, 180].map((x) => (
        <circle key={x} cx={x} cy="153" r="7" fill="#33212a" />
      ))}
    </>
  ),
  moon: (hue) => (
    <>
      <circle cx="160" cy="100" r="76" fill={`hsl(${hue} 70% 80% / 0.1)`} />
      <circle cx="160" cy="100" r="60" fill="#e4e7f0" />
      <g fill="#bfc5d8">
        <circle cx="140" cy="80" r="14" />
        <circle cx="178" cy="116" r="10" />
        <circle cx="140" cy="124" r="6" />
        <circle cx="176" cy="72" r="5" />
      </g>
      <path d="M186 46a60 60 0 0 1-44 111a78 78 0 0 0 44-111" fill="#232a5533" />
      <path d="M232 52h14v8h-14zM258 52h14v8h-14z" fill="#7ab8ff" />
      <path d="M247 50h10v12h-10z" fill="#ffd28a" />
    </>
  ),
  astronomy: (hue) => (
    <g transform="translate(160 100) rotate(-24)">
      {[124, 98, 72, 48].map((radius, ring) => (
        <ellipse
          key={radius}
          rx={radius}
          ry={radius * 0.4}
          fill={`hsl(${hue + ring * 22} 85% 68% / ${0.14 + ring * 0.1})`}
        />
      ))}
      <path d="M0-80l4 76 40 4-40 4-4 76-4-76-40-4 40-4z" fill="#fff" />
      <circle r="11" fill="#fff" />
    </g>
  ),
};

/** A picture drawn from the article's topic and id, so there is nothing to download. */
export function Artwork({ article }: { readonly article: Article }): ReactNode {
  const { id, topic } = article;
  const stars = Array.from({ length: 44 }, (_, star) => (
    <circle
      key={star}
      cx={(id * 31 + star * star * 53) % 320}
      cy={(id * 17 + star * 89) % 200}
      r={0.5 + (star % 3) * 0.35}
      opacity={0.35 + (star % 4) * 0.2}
    />
  ));
  return (
    <svg className="artwork" viewBox="0 0 320 200" preserveAspectRatio="xMidYMid slice" aria-hidden>
      <rect width="320" height="200" fill={`hsl(${215 + ((id * 23) % 60)} 52% 16%)`} />
      <g fill="#fff">{stars}</g>
      {SCENES[topic]((id * 47) % 360)}
    </svg>
  );
}
