import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { listen } from 'soap';
import { expect, onTestFinished, test } from 'vitest';
import { element, execute, keepResult, otherSystem, run, setError, tryCatch } from './fixtures.ts';
import { useSites } from '../support/sites.ts';

const operations = ['Register', 'Unregister'];
const each = (write: (name: string) => string) => operations.map(write).join('');

const wsdl = `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/"
  xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:tns="urn:registry" targetNamespace="urn:registry">
  <types><xs:schema targetNamespace="urn:registry" elementFormDefault="qualified">${each(
    (name) => `
    <xs:element name="${name}"><xs:complexType><xs:sequence><xs:element name="name" type="xs:string"/></xs:sequence></xs:complexType></xs:element>
    <xs:element name="${name}Response"><xs:complexType><xs:sequence><xs:element name="id" type="xs:string"/></xs:sequence></xs:complexType></xs:element>`,
  )}</xs:schema></types>
  ${each(
    (name) => `<message name="${name}In"><part name="p" element="tns:${name}"/></message>
    <message name="${name}Out"><part name="p" element="tns:${name}Response"/></message>`,
  )}
  <portType name="Port">${each((name) => `<operation name="${name}"><input message="tns:${name}In"/><output message="tns:${name}Out"/></operation>`)}</portType>
  <binding name="Binding" type="tns:Port"><soap:binding style="document" transport="http://schemas.xmlsoap.org/soap/http"/>${each(
    (name) => `<operation name="${name}"><soap:operation soapAction="urn:registry/${name}"/>
    <input><soap:body use="literal"/></input><output><soap:body use="literal"/></output></operation>`,
  )}</binding>
  <service name="Registry"><port name="Port" binding="tns:Binding"><soap:address location="http://127.0.0.1/"/></port></service>
</definitions>`;

/** A server from the soap package. It answers the names in `faults` with those faults. */
async function registry(faults: Record<string, object> = {}) {
  const calls: { operation: string; name: string; header: any; http: any }[] = [];
  const handle =
    (operation: string) => (args: any, _callback: unknown, header: any, request: any) => {
      calls.push({ operation, name: args.name, header, http: request.headers });
      if (faults[args.name]) throw { Fault: { statusCode: 500, ...faults[args.name] } };
      return { id: `id-${calls.length}` };
    };
  const services = {
    Registry: { Port: Object.fromEntries(operations.map((name) => [name, handle(name)])) },
  };
  const server = createServer();
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  await new Promise((resolve) => listen(server, '/registry', services, wsdl, resolve));
  onTestFinished(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/registry`;
  const info = (operation: string, name: string) =>
    `<url>${url}</url><action>urn:registry/${operation}</action><body><${operation} xmlns="urn:registry"><name>${name}</name></${operation}></body>`;
  const register = (name: string, more = '') =>
    execute(
      'SoapRequest',
      element('requestInfo', info('Register', name) + more) +
        element('rollbackInfo', info('Unregister', name)),
      keepResult,
    );
  return {
    url,
    calls,
    register,
    done: () => calls.map(({ operation, name }) => `${operation} ${name}`),
  };
}

test('the action, header and body arrive, and the result holds the reply', async () => {
  const { calls, register } = await registry();
  const header = '<header><Tenant xmlns="urn:registry">Contoso</Tenant></header>';
  const pickId =
    '<transform><before source="data" sourcePath="result/RegisterResponse/id/text()" destination="data" destinationPath="picked"/></transform>';
  const { status, data } = await run(
    register('R&amp;D', header).replace('HTTP and SOAP', 'SOAP') + pickId,
  );
  expect(status).toBe('succeeded');
  expect(calls).toMatchObject([
    {
      name: 'R&D',
      header: { Tenant: 'Contoso' },
      http: { soapaction: '"urn:registry/Register"', 'content-type': 'text/xml; charset=utf-8' },
    },
  ]);
  expect(data).toMatch(/^<result><RegisterResponse .*<\/result><picked>id-1<\/picked>$/);
});

test.each([
  [
    'errorCodePath',
    { faultcode: 'soap:Server', detail: { ErrorCode: '0x82101391' } },
    '0x82101391',
  ],
  [
    'errorCodePath, in decimal',
    { faultcode: 'soap:Server', detail: { ErrorCode: -2112875631 } },
    '0x82101391',
  ],
  ['a numeric faultcode', { faultcode: 'soap:Server.0x80070005' }, '0x80070005'],
  ['nowhere', { faultcode: 'soap:Client' }, '0x80004005'],
])('a fault has its code from %s, and earlier calls are undone', async (_name, fault, code) => {
  const { register, done } = await registry({ c: { faultstring: 'The name is taken', ...fault } });
  const result = await run(
    register('a') +
      register('b') +
      register('c', '<errorCodePath>detail/ErrorCode</errorCodePath>'),
  );
  expect(result).toMatchObject({
    status: 'rolled-back',
    error: { code, original: { status: 500, type: fault.faultcode, message: 'The name is taken' } },
  });
  expect(result.response).toMatch(/<errorDescription><soap:Fault /);
  expect(done()).toEqual([
    'Register a',
    'Register b',
    'Register c',
    'Unregister b',
    'Unregister a',
  ]);
});

test('with useTip the server is told of the transaction, and no rollback is sent', async () => {
  const { calls, register } = await registry();
  const context = '<transactionContext tipUrl="http://127.0.0.1/transaction"/>';
  const { status } = await run(register('a', '<useTip>1</useTip>') + setError('1'), { context });
  expect(status).toBe('failed');
  expect(calls).toMatchObject([{ header: { tipUrl: 'tipUrl: http://127.0.0.1/transaction' } }]);
});

test('the form without a rollback sends none, and an action has a limit', async () => {
  const { register, done } = await registry();
  await run(register('a').replace('"SoapRequest"', '"SoapRequestWithNoRollback"') + setError('1'));
  expect((await run(register('b').replace('urn:registry/Register', 'a'.repeat(1025)))).code).toBe(
    '0x80070057',
  );
  expect(done()).toEqual(['Register a']);
});

test.each([
  [{ status: 202 }, undefined],
  [{ body: '<html>Sign in</html>' }, '0x87000017'],
  [
    { body: '<Envelope><Body><Fault><Code><Value>7</Value></Code></Fault></Body></Envelope>' },
    '0x00000007',
  ],
])('the reply %o gives %s', async (answer, code) => {
  const { url } = await otherSystem(() => answer);
  const step = execute('SoapRequestWithNoRollback', element('requestInfo', element('url', url)));
  expect((await run(step)).code).toBe(code);
  expect((await run(tryCatch(step))).status).toBe('succeeded');
});

const newSite = useSites();

test('a soap step escapes its values, and its rollback uses the id from its reply', async () => {
  const { url, done } = await registry();
  const manifest = `
parameters: { name: { type: string, default: "<R&D>" } }
steps:
  - soap:
      url: ${url}
      action: urn:registry/Register
      body: <Register xmlns="urn:registry"><name>\${{ parameters.name }}</name></Register>
    rollback:
      url: ${url}
      body: <Unregister xmlns="urn:registry"><name>\${{ xpath(reply.body, '//id') }}</name></Unregister>
  - deploy
  - raise: The smoke check failed.`;
  const { status } = await newSite().attempt('fields: [{ name: Code, type: Text }]', { manifest });
  expect([status, done()]).toEqual(['rolled-back', ['Register <R&D>', 'Unregister id-1']]);
});
