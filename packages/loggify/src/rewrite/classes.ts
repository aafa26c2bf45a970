// CLINIT, and the members of classes and object literals.
import { ValueStyle } from "@logweave/core/internal";
import type {
  AccessorProperty,
  Class,
  ClassElement,
  ObjectExpression,
  PropertyDefinition,
  PropertyKey,
} from "oxc-parser";
import { annotated, applyDeclaredRules, applyDecorators } from "./annotations.ts";
import { declared, newFrame, visitFunction, withOwnFrame } from "./functions.ts";
import { keepTexts } from "./idioms.ts";
import { bodyNames, extend } from "./scope.ts";
import { classSite, functionSite, type Site } from "./site.ts";
import { dottedName, isAnonymous, isFunction, keyName, namesOf, unwrap } from "./syntax.ts";
import { shown, type Weaver } from "./weaver.ts";

const labelOf = (key: PropertyKey, computed: boolean): string =>
  keyName(key, computed) ?? dottedName(key) ?? "computed";

/** `isPublic` is for a class that is exported without a name. */
export function visitClass(weaver: Weaver, node: Class, isPublic = false): void {
  if (node.declare) return;
  const { site: outer, scope, quiet } = weaver.context;
  const name = node.id?.name ?? weaver.names.get(node)?.name ?? "anonymous";
  const atTopLevel = outer.logger === outer.class && outer.method.startsWith("<");
  const exported = isPublic || (atTopLevel && (!weaver.file.hasModuleSyntax || weaver.exported.has(name)));
  const site = classSite(outer, name, exported ? "public" : "private");
  weaver.within({ scope: extend(scope, namesOf(node.id)) }, () => {
    weaver.value(node.superClass);
    applyDecorators(weaver, node.decorators, false);
    const { layers } = weaver.context;
    let initialises = false;
    for (const member of node.body.body) {
      if (applyDeclaredRules(weaver, member)) continue;
      initialises ||= member.type === "StaticBlock" || ("static" in member && member.static && isField(member));
      annotated(weaver, member, () => weaver.within({ quiet }, () => visitElement(weaver, node, member, site)));
    }
    weaver.within({ site, layers, quiet: false }, () => {
      const clinit = weaver.point("CLINIT", node.id?.start ?? node.body.start);
      const entry = initialises ? weaver.point("ENTRY", node.body.start) : undefined;
      const exit = initialises ? weaver.point("RETURN", node.body.end - 1) : undefined;
      const first = [clinit && weaver.log(clinit, name), entry && weaver.log(entry, "args=()")].filter(Boolean);
      if (first.length > 0) weaver.edits.after(node.body.start + 1, `static{${first.join(";")}}`);
      if (exit) weaver.edits.before(node.body.end - 1, `;static{${weaver.log(exit)}}`);
    });
  });
}

function isField(member: ClassElement): member is PropertyDefinition | AccessorProperty {
  return (member.type === "PropertyDefinition" || member.type === "AccessorProperty") && member.value !== null;
}

function visitElement(weaver: Weaver, owner: Class, member: ClassElement, site: Site): void {
  if (member.type === "TSIndexSignature") return;
  const inside = { site, self: { used: false }, quiet: false };
  if (member.type === "StaticBlock") {
    const frame = newFrame();
    const scope = extend(weaver.context.scope, bodyNames(member.body));
    weaver.within({ ...inside, frame, scope }, () => weaver.statements(member.body));
    if (frame.size > 0) weaver.edits.before(member.end - 1, `;${declared(weaver, frame)}`);
    return;
  }
  applyDecorators(weaver, member.decorators, true);
  keepTexts(weaver, member);
  const { key, computed, value } = member;
  // TypeScript drops signatures and declared fields, key and all.
  if (value === null ? weaver.file.isTypeScript : isFunction(value) && value.body === null) return;
  if (computed) weaver.value(key);
  const access = key.type === "PrivateIdentifier" ? "private" : (member.accessibility ?? "public");
  const name = { name: labelOf(key, computed), access };
  if (member.type === "MethodDefinition") {
    // A derived constructor has no `this` until it has called `super`.
    const target = !member.static && !(member.kind === "constructor" && owner.superClass !== null);
    weaver.within(inside, () => visitFunction(weaver, member.value, { name, target }));
  } else if (isField(member) && value !== null) {
    weaver.names.set(unwrap(value), name);
    const own = member.static ? site : { ...functionSite(site, { name: "constructor" }, []), prefix: site.prefix };
    weaver.within({ ...inside, site: own }, () =>
      withOwnFrame(weaver, value, () => visitField(weaver, member, name.name)),
    );
    weaver.edits.terminate(member);
  }
}

function visitField(weaver: Weaver, field: PropertyDefinition | AccessorProperty, label: string): void {
  const value = field.value as NonNullable<typeof field.value>;
  weaver.value(value);
  const name = keyName(field.key, field.computed);
  // A function would lose the name that a computed key gives it.
  if (name === undefined && isAnonymous(value)) return;
  const owner = weaver.context.site.class;
  const point = weaver.point("PUT", field.key.start, `${owner}.${label}`);
  const place = ` => ${field.static ? owner.slice(owner.lastIndexOf(".") + 1) : "this"}.${label}`;
  if (point)
    weaver.observe(value, point, (result) => [shown(result), place, shown("this", ValueStyle.TARGET_LAST)], name);
}

export function visitObject(weaver: Weaver, node: ObjectExpression): void {
  const given = weaver.names.get(node);
  const owner = given?.name === "prototype" ? given.owner : given?.name;
  for (const property of node.properties) {
    if (property.type === "SpreadElement") {
      weaver.value(property.argument);
      continue;
    }
    annotated(weaver, property, () => {
      keepTexts(weaver, property);
      const { key, computed, value } = property;
      if (computed) weaver.value(key);
      const name = { name: labelOf(key, computed), owner };
      weaver.names.set(unwrap(value), name);
      // A method's function is no expression: nothing can be put around it.
      if (property.method || property.kind !== "init") visitFunction(weaver, value as never, { name });
      else weaver.value(value);
      if (!property.shorthand || !weaver.edits.isWrappedAt(value.start)) return;
      // Written out, `__proto__: x` would set the prototype.
      weaver.edits.before(value.start, name.name === "__proto__" ? '["__proto__"]:' : `${name.name}:`);
    });
  }
}
