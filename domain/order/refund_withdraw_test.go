package order

import "testing"

func TestOnlyACreditThatHasNotGoneOutCanBeWithdrawn(t *testing.T) {
	withdraw := WithdrawCredit{RefundID: "r1"}
	givenThreeUnits(t, GrantCredit{Amount: "20"}).
		when(WithdrawCredit{RefundID: "r9"}).thenRefused(CodeNotFound).
		when(withdraw).thenRefused(CodeInvalidTransition).
		when(failed(1)).
		when(withdraw).refunds("20.00 credit withdrawn").money("30.00", "0.00", "0.00").
		when(withdraw).thenRefused(CodeInvalidTransition).
		when(RetryRefund{"r1"}).thenRefused(CodeInvalidTransition).
		when(failed(0)).thenNothing().
		when(succeeded(0)).refunds("20.00 credit succeeded").balance("20.00")
	givenThreeUnits(t, cancelOne, failed(1)).when(withdraw).thenRefused(CodeInvalidTransition)
}

func TestWithdrawingACreditLeavesWhatACancellationOwes(t *testing.T) {
	givenThreeUnits(t, GrantCredit{Amount: "20"}, failed(1), Cancel{}).
		when(WithdrawCredit{RefundID: "r1"}).refunds("20.00 credit withdrawn", "10.00 cancellation pending", "20.00 cancellation pending")
}

func TestADashboardRefundThatIsCancelledIsWithdrawnWithItsCredit(t *testing.T) {
	canceled := theirs("x", "5.00", "failed")
	canceled.Canceled = true
	for _, first := range []RefundStatus{RefundStatusPending, RefundStatusSucceeded} {
		givenThreeUnits(t).told(stating(theirs("x", "5.00", first))).
			told(stating(canceled)).refunds("5.00 outside withdrawn").money("30.00", "0.00", "0.00").ready(true)
	}
}

func TestAFailedRefundFollowsTheDashboardsPayoutOfIt(t *testing.T) {
	givenThreeUnits(t, cancelOne, failed(1)).
		told(stating(theirs("x", "10.00", "pending"))).refunds("10.00 cancellation pending").
		told(stating(theirs("x", "10.00", "failed"))).refunds("10.00 cancellation failed")
}

func TestStaffAreToldOfARefundThatIsPendingAgain(t *testing.T) {
	givenThreeUnits(t, cancelOne).told(stating(ours("a", 1, "succeeded"))).told(stating(ours("a", 1, "pending")), DiscrepancyPendingAgain)
}

func TestAnAttemptThatWasGivenUpAndPaysIsRecorded(t *testing.T) {
	retried := func() *scenario { return givenThreeUnits(t, cancelOne, failed(1), RetryRefund{"r1"}) }
	reply := succeeded(1)
	reply.FromReply = true
	for _, late := range []RecordRefundOutcome{succeeded(1), reply} {
		retried().when(succeeded(2)).
			when(late).refunds("10.00 cancellation succeeded", "10.00 duplicate succeeded").balance("10.00").
			when(late).thenNothing().when(succeeded(2)).thenNothing()
		retried().when(late).refunds("10.00 cancellation succeeded").when(failed(2)).thenNothing()
	}
	givenThreeUnits(t, cancelOne, succeeded(1), failed(1), RetryRefund{"r1"}, succeeded(2)).
		when(succeeded(1)).thenNothing() // The success that was reversed, delivered again.
}

func TestACreditOfAllThePostageStandsOnceTheShippingIsCancelled(t *testing.T) {
	withdraw, download := WithdrawCredit{RefundID: "r1"}, NewLine{SKU: "PDF", Quantity: 1, UnitPrice: "8", Digital: true}
	credited := func(lines ...NewLine) *scenario {
		return givenPaid(t, "4", lines...).when(GrantCredit{Amount: "4", Shipping: true}).when(failed(1))
	}
	credited(line(1, "30")).when(Cancel{}).when(withdraw).thenRefused(CodeInvalidTransition)
	credited(line(1, "30"), download).when(cancelOne).when(withdraw).thenRefused(CodeInvalidTransition)
	credited(line(1, "30")).when(Ship{}).when(withdraw).refunds("4.00 credit withdrawn")
	credited(download).when(withdraw).refunds("4.00 credit withdrawn")
}
