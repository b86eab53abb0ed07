import { startModule } from 'storyscope/sdk';

interface Line {
  item: string;
  euros: number;
}

const lines: Line[] = [];
const taxes: Record<string, { rate: number }> = {
  Tea: { rate: 0.1 },
};

function withTax({ item, euros }: Line): number {
  return euros + taxes[item].rate;
}

startModule({
  async onIntent(intent, module) {
    const { parameters } = intent;
    const asked = { action: 'shop.price', parameters };
    const { result } = await module.addModule('prices', asked);
    const { euros } = result as { euros: number };
    lines.push({ item: parameters.item.value as string, euros });
    const total = lines.reduce((sum, line) => sum + withTax(line), 0);
    await module.show([{ type: 'text', text: `To pay: ${total}` }]);
    return { total };
  },
});
