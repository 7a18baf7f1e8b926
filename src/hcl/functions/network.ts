import { ArgumentError } from '../eval/scope.js';
import { BOOL, isWholeNum, listType, numToBigInt, STRING, stringListValue, ValueError, type Num } from '../value/index.js';
import { defineFunction } from './define.js';
import { addressCount, formatAddress, formatPrefix, parseAddress, parsePrefix, type Prefix } from './go/ip.js';
import { param } from './parameters.js';

const prefixParam = param.parsed('prefix', parsePrefix);

export const networkFunctions = {
  cidrhost: defineFunction({
    params: [prefixParam, param.number('hostnum')],
    result: STRING,
    body([prefix, number]) {
      const [host, count] = [wholeNumber(number, 1), addressCount(prefix)];
      if (host >= count || host < -count) throw new ArgumentError(1, `a prefix of length ${prefix.length} has only ${count} addresses`);
      return formatAddress(prefix.address + (host < 0n ? count + host : host), prefix.bits);
    },
  }),

  cidrnetmask: defineFunction({
    params: [prefixParam],
    result: STRING,
    body([prefix]) {
      if (prefix.bits !== 32) throw new ArgumentError(0, 'an IPv6 prefix has no netmask');
      return formatAddress((1n << 32n) - addressCount(prefix), 32);
    },
  }),

  cidrsubnet: defineFunction({
    params: [prefixParam, param.integer('newbits'), param.number('netnum')],
    result: STRING,
    body([prefix, newBits, number]) {
      const [subnet, index] = [extend(prefix, newBits, 1), wholeNumber(number, 2)];
      const count = 1n << BigInt(newBits);
      if (index < 0n || index >= count) throw new ArgumentError(2, `with ${newBits} new bits it must be between 0 and ${count - 1n}`);
      return formatPrefix({ ...subnet, address: prefix.address + index * addressCount(subnet) });
    },
  }),

  cidrsubnets: defineFunction({
    params: [prefixParam, param.variadic(param.integer('newbits'))],
    result: listType(STRING),
    body([prefix, extensions]) {
      let free = prefix.address;
      const subnets = extensions.map((newBits, index) => {
        if (newBits < 1 || newBits > 32) throw new ArgumentError(index + 1, 'it must be between 1 and 32');
        const subnet = extend(prefix, newBits, index + 1);
        const size = addressCount(subnet);
        const address = ((free + size - 1n) / size) * size;
        free = address + size;
        if (free > prefix.address + addressCount(prefix)) {
          throw new ArgumentError(index + 1, `there is no room left for a subnet of length ${subnet.length}`);
        }
        return formatPrefix({ ...subnet, address });
      });
      return stringListValue(subnets);
    },
  }),

  cidrcontains: defineFunction({
    params: [prefixParam, param.parsed('address_or_prefix', (text) => parseAddress(text) ?? parsePrefix(text))],
    result: BOOL,
    body([outer, inner]) {
      if (outer.bits !== inner.bits) throw new ValueError('an IPv4 and an IPv6 address cannot be compared');
      return inner.address >= outer.address && inner.address + addressCount(inner) <= outer.address + addressCount(outer);
    },
  }),
};

function extend(prefix: Prefix, newBits: number, argument: number): Prefix {
  const room = prefix.bits - prefix.length;
  if (newBits < 0 || newBits > room) throw new ArgumentError(argument, `a prefix of length ${prefix.length} can be extended by 0 to ${room} bits`);
  return { ...prefix, length: prefix.length + newBits };
}

function wholeNumber(num: Num, argument: number): bigint {
  if (!isWholeNum(num)) throw new ArgumentError(argument, 'a whole number is required');
  return numToBigInt(num);
}
