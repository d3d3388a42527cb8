import type { FormEvent } from "react";
import { Input, Label, Text, TextField } from "react-aria-components";
import { savedToken, saveToken } from "../api/server";
import { Panel } from "../parts/Panel";

export function SignIn({ reason }: { reason: string }) {
  function submit(event: FormEvent<HTMLFormElement>) {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    saveToken(String(form.get("token")).trim(), form.has("lasting"));
    location.reload();
  }
  return (
    <div className="sign-in">
      <h1>Sign in</h1>
      <Panel title="This server needs a token">
        <form className="upload" onSubmit={submit}>
          {savedToken() && (
            <p className="problem" role="alert">
              {reason}
            </p>
          )}
          <TextField className="field" name="token" type="password" isRequired pattern="\s*[!-~]+\s*">
            <Label>Token</Label>
            <Input autoComplete="off" />
            <Text slot="description">
              Whoever runs the server makes one with <code>plenum token create</code>.
            </Text>
          </TextField>
          <label className="check">
            <input type="checkbox" name="lasting" />
            Keep me signed in on this device
          </label>
          <button type="submit" className="primary">
            Sign in
          </button>
        </form>
      </Panel>
    </div>
  );
}
