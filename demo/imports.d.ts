declare module '*.html' {
  const template: string;
  export default template;
}

declare module '*?shown' {
  const lines: string;
  export default lines;
}
