// Rewrites declarations for TypeScript 3.9 to 4.6. What those cannot say becomes a looser type.
// downlevel-dts would not do: it leaves variadic tuples, `Awaited`, `infer ... extends` and `as` clauses.
const ts = require('typescript');

const { factory, SyntaxKind } = ts;
const keyword = (kind) => factory.createKeywordTypeNode(kind);

const isRest = (element) => ts.isRestTypeNode(element) || element.dotDotDotToken;

function isVariadic(node) {
  const tuple = ts.isTypeOperatorNode(node) ? node.type : node;
  return ts.isTupleTypeNode(tuple) && tuple.elements.slice(0, -1).some(isRest);
}

function unwrapPromise(type) {
  const value = factory.createInferTypeNode(
    factory.createTypeParameterDeclaration([], 'Fulfilled'),
  );
  const promise = factory.createTypeReferenceNode('PromiseLike', [value]);
  return factory.createConditionalTypeNode(
    type,
    promise,
    factory.createTypeReferenceNode('Fulfilled'),
    type,
  );
}

/** What stands for a node in the older syntax, or `undefined` if it can stay. */
function replacementFor(node) {
  if (ts.isImportSpecifier(node) && node.isTypeOnly) {
    return factory.createImportSpecifier(false, node.propertyName, node.name);
  }
  if (ts.isNamedTupleMember(node)) {
    return node.questionToken ? factory.createOptionalTypeNode(node.type) : node.type;
  }
  if (ts.isConditionalTypeNode(node) && isVariadic(node.extendsType)) return node.falseType;
  if (isVariadic(node)) return factory.createArrayTypeNode(keyword(SyntaxKind.AnyKeyword));
  if (ts.isTemplateLiteralTypeNode(node)) return keyword(SyntaxKind.StringKeyword);
  if (ts.isMappedTypeNode(node) && node.nameType) return keyword(SyntaxKind.UnknownKeyword);
  if (ts.isInferTypeNode(node) && node.typeParameter.constraint) {
    return factory.createInferTypeNode(
      factory.createTypeParameterDeclaration([], node.typeParameter.name),
    );
  }
  if (ts.isConstructorTypeNode(node) && node.modifiers) {
    return factory.createConstructorTypeNode(
      undefined,
      node.typeParameters,
      node.parameters,
      node.type,
    );
  }
  if (ts.isTypeReferenceNode(node) && node.typeName.text === 'Awaited')
    return unwrapPromise(node.typeArguments[0]);
  return undefined;
}

function downlevel(context) {
  function visit(node) {
    const replacement = replacementFor(node);
    return replacement ? visit(replacement) : ts.visitEachChild(node, visit, context);
  }
  return visit;
}

module.exports = function downlevelTypes(declarations) {
  const source = ts.createSourceFile('types.d.ts', declarations, ts.ScriptTarget.Latest, true);
  const [older] = ts.transform(source, [downlevel]).transformed;
  return ts
    .createPrinter()
    .printFile(older)
    .replace(/^\/\/# sourceMappingURL=.*/m, '');
};
