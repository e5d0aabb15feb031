declare module "*.css";
declare module "*.qop" {
  const text: string;
  export default text;
}
