// Self-signed certificates, and what a user does to accept or install one.
/* global Cc, Ci, FileUtils, Services */

import { execFileSync } from "node:child_process";
import { X509Certificate } from "node:crypto";
import { mkdtempSync, readFileSync } from "node:fs";
import { join } from "node:path";

import { click, until } from "../support/index.js";

/** Starts an HTTPS server with a certificate of its own. `options` are those of Node's server. */
export async function startSecureServer(session, options = {}) {
  const files = makeCertificate(session, "server");
  const [key, cert] = [readFileSync(files.key), readFileSync(files.cert)];
  const server = await session.startServer({ tls: { key, cert, ...options } });
  return Object.assign(server, { certificate: new X509Certificate(cert) });
}

/** Passes the browser's warning. */
export function acceptCertificate(session, server) {
  return acceptCertificateAt(session, server.route("/accepted", { body: "accepted" }), server.certificate);
}

/** The same for any server. `url` answers with a page, and `certificate` is an `X509Certificate`. */
export async function acceptCertificateAt(session, url, certificate) {
  if (session.name === "firefox") {
    const addException = ({ port, der }) => {
      const database = Cc["@mozilla.org/security/x509certdb;1"].getService(Ci.nsIX509CertDB);
      const exceptions = Cc["@mozilla.org/security/certoverride;1"].getService(Ci.nsICertOverrideService);
      exceptions.rememberValidityOverride("127.0.0.1", port, {}, database.constructX509FromBase64(der), true);
    };
    const der = certificate.raw.toString("base64");
    return session.inFirefoxWindow(addException, { port: Number(new URL(url).port), der });
  }
  const page = await session.newPage();
  // The navigation ends at the warning.
  await page.goto(url).catch(() => {});
  await click(page, "#details-button");
  await click(page, "#proceed-link");
  await until(() => page.evaluate((url) => location.href === url, url), "the page behind the warning");
}

/** Gives Firefox a client certificate for `name`, which it presents without asking. */
export async function installClientCertificate(session, name) {
  const { key, cert } = makeCertificate(session, name);
  const bundle = `${cert}.p12`;
  openssl("pkcs12", "-export", "-inkey", key, "-in", cert, "-out", bundle, "-passout", "pass:test");
  await session.inFirefoxWindow((bundle) => {
    Services.prefs.setStringPref("security.default_personal_cert", "Select Automatically");
    const database = Cc["@mozilla.org/security/x509certdb;1"].getService(Ci.nsIX509CertDB);
    database.importPKCS12File(new FileUtils.File(bundle), "test");
  }, bundle);
}

/** The files go beside the profile, and are removed with it. */
export function makeCertificate(session, name) {
  const folder = mkdtempSync(join(session.profile, "..", "certificate-"));
  const [key, cert] = [join(folder, "key.pem"), join(folder, "cert.pem")];
  const extensions = ["-addext", "subjectAltName=IP:127.0.0.1", "-addext", "basicConstraints=CA:FALSE"];
  const output = ["-nodes", "-keyout", key, "-out", cert];
  openssl("req", "-x509", "-newkey", "rsa:2048", "-subj", `/CN=${name}`, ...extensions, ...output);
  return { key, cert };
}

function openssl(...args) {
  execFileSync("openssl", args, { stdio: "pipe" });
}
