postal/address: { type: string }
