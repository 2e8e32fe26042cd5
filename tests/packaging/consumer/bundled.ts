import { load } from 'coomkit';
import 'coomkit/element';

const model = await load('product { bool a; bool b }');
const count: bigint = model.configure().count();
document.body.append(`${count} products`);
document.querySelector('coom-configurator')?.view satisfies object | undefined;
