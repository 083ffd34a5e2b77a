# Mutants that pass all traffic, under the reason why they change no result. Model-written, from reading the HDL.
It changes only the cycles that results take, or which replica or engine gives them:
  - "pair: wire target = «BY_FLOW != 0 ? in_flow : turn»; => ~(BY_FLOW != 0 ? in_flow : turn)"
  - "dispatcher: probe <= «0»; => ~(0)"
  - "records: wire [SLOTS-1:0] rest_of_filled = «filled & (filled - 1'b1)»; => filled"
  - "reporter: wire row_free = «!row_valid || (code_ready && later_columns == 0)»; => (code_ready && later_columns == 0)"
  - "serialiser: wire [LANES-1:0] several_in = «several_of(in_flags, 1'b0) & {LANES{in_valid}}»; => several_of(in_flags, 1'b0)"
  - "flow_windows: assign goes = «valid && room && !(yields && busy)»; => valid && room && !( busy)"

The stale value is overwritten before it can count:
  - "lookahead: held_last <= «{BEATS{1'b0}}»; => nothing"
  - "matcher: sid1000104_13_d2 <= «1'b0»; => nothing"
  - "matcher: sid1000104_2_tap4_held <= «1'b0»; => nothing"

What must follow the letter is false in a lane with no byte:
  - "matcher: is_65i <= «has_byte & high_in_0050 & low_5»; => high_in_0050 & low_5"

It enters a state that leads only where the true state does:
  - "matcher: wire [1:0] sid1000104_state_5 = «in_class_1 & sid1000104_state_held_3_pass_1»; => in_class_1"
  - "matcher: wire [1:0] sid1000104_state_46 = «in_class_5 & sid1000104_state_held_3_pass_2»; => ~(in_class_5 & sid1000104_state_held_3_pass_2)"
  - "matcher: wire [1:0] sid1000104_state_49 = «in_class_2 & sid1000104_state_held_6_pass_2»; => in_class_2"

The count is always odd, as its content has one place:
  - "matcher: assign not_sid1000101_1_x35[1] = «&not_sid1000101_1[1:0] && (not_sid1000101_1_x35_left[6] || (not_sid1000101_1_x35_left[6:1] == 0 && not_sid1000101_1_x35_left[0:0] < 1'd1))»; => &not_sid1000101_1[1:0] && (not_sid1000101_1_x35_left[6] )"

Long before the counter wraps, a shorter one has settled the rule:
  - "matcher: else if («step[2] && !sid1000102_seen_1_x102_left[7]») => step[2]"

It reads a RAM more often, and nothing takes the word:
  - "nodes: if («ask_valid[p]») hash <= hash_of(ask_key[p*KEY_BITS +: KEY_BITS]); => 1'b1"
  - "nodes: {reads[2*s+side], read_banks[2*s+side], rows[(2*s+side)*ROW_BITS +: ROW_BITS]} <= «0»; => nothing"
  - "nodes: if («asker % 2 == side && valid4[asker] && (places[asker*PLACE_BITS +: ADDRESS_BITS] & LAST_STRIPE) == NUMBER») begin => asker % 2 == side && (places[asker*PLACE_BITS +: ADDRESS_BITS] & LAST_STRIPE) == NUMBER"
  - "node_walker: assign read = «decides && !ended»; => decides"
  - "root: assign reads = «{valid[2:1], in_valid} & {3{advance}}»; => {3{advance}}"

With no flows a packet starts at the root, whatever the bytes before it were:
  - "root: first <= «out_last»; => ~(out_last)"

It takes other jumps, which are right too:
  - "path_walker: wire [7:0] covered = «~(8'hfe << (offset == 0 && !hits[group_at] ? GROUP_BYTES : offset))»; => ~(8'hfe << (offset != 0 && !hits[group_at] ? GROUP_BYTES : offset))"

The paper's walker never reads ahead:
  - "cache: ask_address <= «ask_address + 1'b1»; => ~(ask_address + 1'b1)"

The address is the XOR of both groups, so the two inversions cancel:
  - "filter: wire [2*2*32-1:0] window1 = «{ grams[1*32 +: 32], grams[4*32 +: 32], grams[0*32 +: 32], grams[3*32 +: 32] }»; => ~({ grams[1*32 +: 32], grams[4*32 +: 32], grams[0*32 +: 32], grams[3*32 +: 32] })"

No pattern of this core is forced, so it only adds candidates, which the checkers reject:
  - "exact: wire [1:0] forces = «{runs[RUN+CODE_BITS], runs[CODE_BITS]}»; => ~({runs[RUN+CODE_BITS], runs[CODE_BITS]})"

The bit that is left unset is shifted out or masked:
  - "confirm: row = «0»; => nothing"

It is undone, or the same is done to all that it is compared with:
  - "rotator: assign data[step+1] = «turned»; => ~(turned)"
  - "flow_digest: from_low <= «{from_low[ROUNDS+1:2], is_low}»; => ~({from_low[ROUNDS+1:2], is_low})"
  - "flow_order: {beat, beat1} <= «{beat1, in_count, in_label, in_segment, in_tag, in_last}»; => ~({beat1, in_count, in_label, in_segment, in_tag, in_last})"
  - "flow_replay: if (rst) {stored, fetched} <= «{(2*QUEUE_BITS){1'b0}}»; => {(2*QUEUE_BITS){1'b1}}"

Only a flow with a hole reads it, and that is of TCP:
  - "frame_tuple: wire field_ack = «field_tcp && layer4[4]»; => layer4[4]"

It adds a result with no code:
  - "flow_trimmer: filled[lane] <= «!stale[lane] && in_codes[LANE_CODE*lane +: LANE_CODE] != 0»; => in_codes[LANE_CODE*lane +: LANE_CODE] != 0"
